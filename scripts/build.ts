/** Bundles everything that runs into dist/. */
import { build, type BuildOptions } from 'esbuild';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';

// The oldest Electron that the tests run on has Node 18 and Chromium 114.
const NODE: BuildOptions = {
  entryPoints: [
    'main/cli/rf04.ts',
    'main/studio/worker.ts',
    'main/electron/electron.ts',
    'preload/preload.ts',
  ],
  outdir: 'dist',
  platform: 'node',
  target: 'node18',
  external: ['electron', 'usb'],
  // require() works inside Electron's archive, where import() may not.
  supported: { 'dynamic-import': false },
};

const PAGE: BuildOptions = {
  entryPoints: ['renderer/page.tsx', 'renderer/index.html', 'resources/icon.svg'],
  outdir: 'dist/page',
  target: 'chrome114',
  loader: { '.html': 'copy', '.svg': 'copy' },
  minify: true,
};

const root = join(__dirname, '..');
const common: BuildOptions = { absWorkingDir: root, bundle: true, entryNames: '[name]', logLevel: 'warning' };

Promise.all([NODE, PAGE].map((options) => build({ ...common, ...options }))).then(
  () => chmodSync(join(root, 'dist/rf04.js'), 0o755),
  // esbuild has already said what went wrong.
  () => (process.exitCode = 1),
);
