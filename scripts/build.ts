/** Bundles everything that runs into dist/. */
import { build, type BuildOptions } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { CALLS } from '../core/api/contract';
import { buildProgram } from '../main/cli/program/program';
import { manualPages } from './manual';

// The oldest Electron that the tests run on has Node 18 and Chromium 114.
const NODE: BuildOptions = {
  entryPoints: {
    rf04: 'main/cli/launcher.ts',
    worker: 'main/app/worker.ts',
    'command-thread': 'main/cli/command-thread.ts',
    electron: 'main/electron/electron.ts',
    preload: 'preload/preload.ts',
  },
  outdir: 'dist',
  platform: 'node',
  target: 'node18',
  external: ['electron', 'usb', 'serialport'],
  minifyWhitespace: true,
  // require() works inside Electron's archive, where import() may not.
  supported: { 'dynamic-import': false },
};

/** The same program with only one command in it. */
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

/** The grammars are a sixth of the program, and few files need one, so they lie beside it. */
const GRAMMARS: BuildOptions = {
  ...NODE,
  entryPoints: { grammars: 'core/settings/source/parse/grammars.ts' },
};
const COMMANDS: BuildOptions = {
  ...NODE,
  entryPoints: { commands: 'main/cli/rf04.ts' },
  plugins: [
    {
      name: 'grammars beside',
      setup: (bundle) => {
        bundle.onResolve({ filter: /^\.\/grammars$/ }, () => ({ path: 'grammars', namespace: 'beside' }));
        bundle.onResolve({ filter: /./, namespace: 'beside' }, () => ({ external: true }));
        bundle.onLoad({ filter: /./, namespace: 'beside' }, () => ({
          contents: "export const parserFor = (language) => require('./grammars.js').parserFor(language);",
        }));
      },
    },
  ],
};

const PAGE: BuildOptions = {
  entryPoints: ['renderer/page.tsx', 'renderer/index.html', 'resources/icon.svg'],
  outdir: 'dist/page',
  target: 'chrome114',
  loader: { '.html': 'copy', '.svg': 'copy' },
  minify: true,
};

const root = join(__dirname, '..');
const MANUAL: BuildOptions = {
  ...PAGE,
  entryPoints: [
    { in: 'renderer/help/manual-pages.ts', out: 'manual' },
    ...readdirSync(join(root, 'docs/images')).map((name) => ({
      in: `docs/images/${name}`,
      out: parse(name).name,
    })),
  ],
  loader: { '.png': 'copy' },
  define: { MANUAL_PAGES: JSON.stringify(manualPages(join(root, 'docs'))) },
};

const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  entryNames: '[name]',
  logLevel: 'warning',
  define: {
    CALL_NAMES: JSON.stringify(Object.keys(CALLS)),
    COMMAND_NAMES: JSON.stringify(buildProgram().commands.map((command) => command.name())),
  },
};

/** Only functions that have run have bytecode, so each bundle is given a little work. */
function saveBytecode(): void {
  const env = { ...process.env, RF04_SAVE_BYTECODE: '1' };
  for (const args of [
    ['calc'],
    ['run', 'scripts/warm-up.yaml'],
    ['decode', 'tests/samples/settings-v1.json'],
  ])
    execFileSync(process.execPath, ['dist/rf04.js', ...args], {
      cwd: root,
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
}

/** The page would otherwise ask for its shared chunks only when its own script has come. */
function preloadChunks(): void {
  const [page, script] = ['index.html', 'page.js'].map((name) => join(root, 'dist/page', name));
  const links = Array.from(
    readFileSync(script, 'utf8').matchAll(/from"\.\/(chunk-\w+\.js)"/g),
    ([, name]) => `<link rel="modulepreload" href="${name}" />`,
  );
  writeFileSync(page, readFileSync(page, 'utf8').replace('</head>', `${links.join('')}</head>`));
}

async function buildAll(): Promise<void> {
  // Bytecode must never outlive its source.
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  await Promise.all(
    [NODE, COMMANDS, GRAMMARS, CALC, { ...PAGE, format: 'esm', splitting: true } as const, MANUAL].map(
      (options) => build({ ...common, ...options }),
    ),
  );
  chmodSync(join(root, 'dist/rf04.js'), 0o755);
  preloadChunks();
  saveBytecode();
}

// Whatever failed has already said why.
buildAll().catch(() => (process.exitCode = 1));
