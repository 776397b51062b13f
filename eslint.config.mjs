import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import ts from 'typescript-eslint';

const FOLDERS = ['core', 'emulator', 'main', 'preload', 'renderer', 'scripts', 'tests'];
const TESTS = ['**/*.test.ts', 'tests/**'];
const NO_NODE = { regex: `^(node:.*|usb|${builtinModules.join('|')})$`, message: 'Node belongs to main/.' };
const NO_ELECTRON = { regex: '^electron(/|$)', message: 'Only main/electron/ and preload/ use Electron.' };

/** The import column of docs/architecture.md. */
function layer(path, mayImport, ...banned) {
  const allowed = [path.split('/')[0], ...mayImport];
  const others = {
    regex: `^(\\.\\./)+(${FOLDERS.filter((folder) => !allowed.includes(folder)).join('|')})/`,
    message: `${path}/ may import from: ${allowed.join(', ')}.`,
  };
  return {
    files: [`${path}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns: [others, ...banned] }] },
  };
}

/** Matches `fs` and `fs/promises` with or without `node:`, and packages that stand in for them. */
const FS = '/^(node:)?(\\w+-)?fs(.promises|-extra)?$/';
const READS_FILES =
  '(access|close|exists|[fl]?stat|read|readdir|readFile|readlink|realpath)(Sync)?|constants|createReadStream';

/** Every file that may change the disk by itself, with what it may import for that. */
const MAY_CHANGE_FILES = {
  // The writer.
  'main/storage/writer.ts': 'mkdirSync|openSync|writeFileSync',
  'main/storage/whole-file.ts': 'default|fchmodSync|fchownSync|linkSync|openSync|rmSync|writeFileSync',
  // Opens files only to read them.
  'main/storage/files.ts': 'openSync',
  // The data folder, which is the app's own.
  'main/storage/data-folder.ts': 'mkdirSync',
  'main/storage/lock.ts': 'rmSync|utimesSync',
  'main/storage/stored-file.ts': 'renameSync|rmSync',
  'main/log/recording-store.ts': 'renameSync|rmSync',
  // A scratch folder of its own.
  'main/jobs/signals/rtl-433.ts': 'mkdtemp|rm|writeFile',
  // Append to a recording that they began, or remove it while it is empty.
  'main/log/recording.ts': 'openSync|writeSync',
  'main/log/packet-log.ts': 'appendFileSync',
  'main/cli/setup/recorder.ts': 'rmSync',
  // Fills an empty folder, and clears the compiler's objects.
  'main/firmware/project.ts': 'cpSync|mkdirSync|rmSync',
  // Standard output.
  'main/cli/output/stdout.ts': 'stdout|writeFileSync',
  'main/cli/command-thread.ts': 'writeSync',
  // Saves the build's own bytecode.
  'main/cli/launcher.ts': 'writeFileSync',
};

/** Lists what is allowed, since there are more ways to write a file than a ban could name. */
function fileGuard(path, names = '') {
  const message = 'Files are written by main/storage/writer.ts. The exceptions are in eslint.config.mjs.';
  const allowed = names.split('|');
  const imports = `ImportDeclaration[importKind="value"][source.value=${FS}]`;
  const selectors = [
    `${imports} > ImportSpecifier[importKind="value"][imported.name!=/^(${READS_FILES}|${names})$/]`,
    `${imports} > ImportNamespaceSpecifier`,
    ...(allowed.includes('default') ? [] : [`${imports} > ImportDefaultSpecifier`]),
    `:matches(ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=${FS}]`,
    `CallExpression[arguments.0.value=${FS}]`,
  ];
  const stdout = {
    selector: 'MemberExpression[object.property.name="stdout"][property.name="write"]',
    message: 'Use writeOutput(), which reports a failure.',
  };
  return {
    files: [path],
    ignores: TESTS,
    rules: {
      'no-restricted-syntax': [
        'error',
        ...selectors.map((selector) => ({ selector, message })),
        ...(allowed.includes('stdout') ? [] : [stdout]),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  layer('core', [], NO_NODE, NO_ELECTRON),
  layer('emulator', ['core'], NO_NODE, NO_ELECTRON),
  layer('main', ['core', 'emulator'], NO_ELECTRON),
  layer('main/electron', ['core', 'emulator']),
  layer('preload', ['core'], NO_NODE),
  layer('renderer', ['core'], NO_NODE, NO_ELECTRON),
  {
    files: ['core/**', 'emulator/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': [
        'error',
        'window',
        'document',
        'process',
        'Buffer',
        'setTimeout',
        'performance',
      ],
    },
  },
  fileGuard('main/**'),
  ...Object.entries(MAY_CHANGE_FILES).map(([path, names]) => fileGuard(path, names)),
  {
    files: ['renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
);
