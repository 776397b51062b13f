import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** The command line and the app are tested as they ship, so they are built first. */
export default function setup() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], {
    cwd: join(__dirname, '../..'),
    stdio: 'inherit',
  });
}
