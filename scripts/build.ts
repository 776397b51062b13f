/** Bundles everything that runs into dist/. */
import { build, type BuildOptions } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CALLS } from '../core/api/contract';

// The oldest Electron that the tests run on has Node 18 and Chromium 114.
const NODE: BuildOptions = {
  entryPoints: {
    commands: 'main/cli/rf04.ts',
    worker: 'main/studio/worker.ts',
    electron: 'main/electron/electron.ts',
    preload: 'preload/preload.ts',
  },
  outdir: 'dist',
  platform: 'node',
  target: 'node18',
  external: ['electron', 'usb'],
  minifyWhitespace: true,
  // require() works inside Electron's archive, where import() may not.
  supported: { 'dynamic-import': false },
};

/** Reading the whole program takes longer than `calc` itself, so it gets a copy without the other commands. */
const CALC: BuildOptions = {
  ...NODE,
  entryPoints: { calc: 'main/cli/rf04.ts' },
  plugins: [
    {
      name: 'calc alone',
      setup: (bundle) =>
        bundle.onResolve({ filter: /\/commands\// }, ({ path }) =>
          path.endsWith('/calc') ? undefined : { external: true },
        ),
    },
  ],
};
const LAUNCHER = `#!/usr/bin/env node\nrequire(process.argv[2] === 'calc' ? './calc.js' : './commands.js');\n`;

const PAGE: BuildOptions = {
  entryPoints: ['renderer/page.tsx', 'renderer/index.html', 'resources/icon.svg'],
  outdir: 'dist/page',
  target: 'chrome114',
  loader: { '.html': 'copy', '.svg': 'copy' },
  minify: true,
};

const root = join(__dirname, '..');
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  entryNames: '[name]',
  logLevel: 'warning',
  define: { CALL_NAMES: JSON.stringify(Object.keys(CALLS)) },
};

Promise.all([NODE, CALC, PAGE].map((options) => build({ ...common, ...options }))).then(
  () => writeFileSync(join(root, 'dist/rf04.js'), LAUNCHER, { mode: 0o755 }),
  // esbuild has already said what went wrong.
  () => (process.exitCode = 1),
);
