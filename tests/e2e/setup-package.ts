import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Packages the app. RF04_ELECTRON_DIST names an unpacked Electron to use instead of downloading one. */
export default function setup() {
  const dist = process.env.RF04_ELECTRON_DIST;
  const runtime = dist
    ? [`-c.electronDist=${dist}`, `-c.electronVersion=${readFileSync(join(dist, 'version'), 'utf8').trim()}`]
    : [];
  execFileSync('npx', ['electron-builder', '--linux', 'dir', ...runtime], {
    cwd: join(__dirname, '../..'),
    stdio: 'inherit',
  });
}
