import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Packages the app as it is released, but for the one fuse that Playwright needs. */
export default function setup() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/package.ts', 'dir', '--inspectable'], {
    cwd: join(__dirname, '../..'),
    stdio: 'inherit',
  });
}
