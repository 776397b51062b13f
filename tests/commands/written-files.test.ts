import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildProgram } from '../../main/cli/program/program';
import { rf04, RF04, scratch } from '../support/cli';
import { PRECIOUS, sample, samplePath } from '../support/precious';
import { SLOW } from '../support/slow';

const SETTINGS = samplePath('settings-v1.json');
const RECORDING = samplePath('recording-v1.rf04log');
const SIGNAL = samplePath('signal-v1.json');
const FEW = ['--emulate', '--packets', '2'];
const posix = test.skipIf(process.platform === 'win32');

function scenario(out: string, board: object, ...steps: object[]) {
  const path = join(dirname(out), 'scenario.json');
  writeFileSync(path, JSON.stringify({ boards: { a: board }, steps: [{ wait: '1ms' }, ...steps] }));
  return ['run', path];
}

type Writer = [name: string, ending: string, args: (out: string) => string[]];
const option = (command: string, flag: string, ending: string, ...rest: string[]): Writer => [
  `${command} ${flag}`,
  ending,
  (out) => [...command.split(' '), ...rest, flag, out],
];
const PER_COMMANDS = [
  'per',
  ...['power', 'channel', 'length', 'path-loss', 'offset', 'bandwidth', 'interferer-level'].map(
    (name) => `sweep ${name}`,
  ),
];

/** These replace an ordinary file. */
const REPLACING: Writer[] = [
  option('convert', '--output', '.json', SETTINGS, '--to', 'json'),
  option('doctor', '--output', '.json', '--emulate'),
  option('selftest', '--output', '.json', '--emulate', '--chip', 'CC1150'),
  option('firmware export', '--output', '.hex', 'studio'),
  option('scan', '--output', '.csv', '--emulate', '--passes', '1'),
  option('signal convert', '--output', '.sub', SIGNAL),
  option('capture', '--output', '.sub', '--emulate', '--signal', SIGNAL),
  option('replay', '--output', '.sub', SIGNAL, '--emulate'),
  option('log', '--output', '.csv', RECORDING),
  ['log --to', '.txt', (out) => ['log', RECORDING, '--to', 'csv', '-o', out]],
  ...PER_COMMANDS.map((command) => option(command, '--output', '.json', ...FEW)),
  ['record: in a scenario', '.wav', (out) => scenario(out, {}, { record: out, for: '10ms' })],
  ['trace: in a scenario', '.vcd', (out) => scenario(out, { trace: out })],
];
/** These make a backup or a recording, and replace nothing. */
const CREATING: Writer[] = [
  option('firmware backup', '--output', '.rf04backup', '--emulate'),
  ['firmware backup FILE', '.hex', (out) => ['firmware', 'backup', out, '--emulate']],
  ...['tx', 'rx'].map((command) => option(command, '--record', '.rf04log', '--emulate', '--count', '1')),
  ...PER_COMMANDS.map((command) => option(command, '--record', '.rf04log', ...FEW)),
];
const WRITERS = [...REPLACING, ...CREATING];

test('every option that names a file is either read, or in the table of writers', () => {
  const READ = ['--settings', '--receiver-settings', '--against', '--flash', '--firmware', '--signal'];
  const named = (command, words: string[]): string[] => [
    ...command.options
      .filter(({ flags, long }) => /<(file|folder|path)>/.test(flags) && !READ.includes(long))
      .map(({ long }) => [...words, long].join(' ')),
    ...command.commands.flatMap((inner) => named(inner, [...words, inner.name()])),
  ];
  expect(WRITERS.map(([name]) => name)).toEqual(expect.arrayContaining(named(buildProgram(), [])));
});

const KINDS = ['backup', 'backup as .hex', 'recording'];

describe.each(WRITERS)('%s', (name, ending, args) => {
  // The sweeps are one command with several variables.
  const repeats = /^sweep (?!power)/.test(name) && !SLOW;

  test('replaces no backup and no recording, whatever its name', async () => {
    const file = scratch();
    for (const kind of repeats ? KINDS.slice(0, 1) : KINDS) {
      const out = file(`out${ending}`, PRECIOUS[kind]);
      expect(await rf04(...args(out)), kind).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringMatching(/(not overwritten|never replaces a file)\. Choose another name/),
      });
      expect(readFileSync(out).equals(PRECIOUS[kind]), kind).toBe(true);
    }
  });
});

describe.each(REPLACING.filter(([name]) => !name.startsWith('sweep')))('%s', (_, ending, args) => {
  posix('writes through a link, keeps the mode, and leaves nothing else behind', async () => {
    const file = scratch();
    mkdirSync(file('real'));
    const target = file(`real/out${ending}`, 'old');
    chmodSync(target, 0o660);
    symlinkSync(`real/out${ending}`, file(`link${ending}`));
    expect(await rf04(...args(file(`link${ending}`)))).toMatchObject({ status: 0 });
    expect(lstatSync(file(`link${ending}`)).isSymbolicLink()).toBe(true);
    expect(statSync(target).size).toBeGreaterThan(3);
    expect(statSync(target).mode & 0o777).toBe(0o660);
    expect(readdirSync(file('real'))).toEqual([`out${ending}`]);
  });
});

describe("an output that is the command's own input", () => {
  const IMAGE = readFileSync(join(__dirname, '../../resources/firmware/images/link.hex'));
  const settings = sample('settings-v1.json');
  test.each<[string, string, Buffer, (path: string) => string[]]>([
    ['convert', 'in.json', settings, (path) => ['convert', path, '--to', 'flipper']],
    ['per', 'in.json', settings, (path) => ['per', ...FEW, '--settings', path]],
    ['a receiver', 'in.json', settings, (path) => ['per', ...FEW, '--receiver-settings', path]],
    ['a template', 'in.txt', Buffer.from('@RN@\n'), (path) => ['convert', SETTINGS, '--template', path]],
    ['an image', 'in.hex', IMAGE, (path) => ['firmware', 'export', path, '--standalone']],
    ['a flash', 'in.hex', IMAGE, (path) => ['doctor', '--emulate', '--flash', path]],
  ])('is kept beside it first: %s', async (_, name, content, args) => {
    const file = scratch();
    const [path, copy] = [file(name, content), file(name.replace('.', '.old-2.'))];
    const earlier = file(name.replace('.', '.old.'), 'an earlier copy');
    expect((await rf04(...args(path), '-o', path)).stderr).toContain(`the old file is kept as ${copy}`);
    expect(readFileSync(copy)).toEqual(content);
    expect(readFileSync(path)).not.toEqual(content);
    expect(readFileSync(earlier, 'utf8')).toBe('an earlier copy');
  });

  posix.each([symlinkSync, linkSync])('is known by another name too', async (link) => {
    const file = scratch();
    link(file('in.json', settings), file('other.json'));
    const { status } = await rf04('convert', file('other.json'), '--to', 'csv', '-o', file('in.json'));
    expect(status).toBe(0);
    expect(readFileSync(file('in.old.json'))).toEqual(settings);
  });

  test('is kept when a scenario records over itself', async () => {
    const file = scratch();
    const text = 'boards: { a: {} }\nsteps: [{ record: self.yaml, for: 10ms }]\n';
    expect((await rf04('run', file('self.yaml', text))).status).toBe(0);
    expect(readFileSync(file('self.old.yaml'), 'utf8')).toBe(text);
  });
});

describe('on a disk that fills up', () => {
  /** No file may grow past that many blocks. "$0" is `file`. */
  const limited = (blocks: number, redirection: string, file: string, ...args: string[]) =>
    spawnSync(
      'sh',
      ['-c', `ulimit -f ${blocks}; exec "$@" ${redirection}`, file, process.execPath, RF04, ...args],
      { encoding: 'utf8' },
    );

  posix.each([
    [0, ['calc']],
    [1, ['calc', '--json']],
    [0, ['--help']],
    [1, ['convert', SETTINGS, '--to', 'json']],
    [0, ['log', RECORDING, '--to', 'csv']],
    [0, ['tx', '--emulate', '--count', 'endless']],
    [0, ['scan', '--emulate', '--passes', '1', '--csv']],
  ])('standard output that takes %i blocks fails %j', (blocks, args) => {
    expect(limited(blocks, '> "$0"', scratch()('out'), ...args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('The output cannot be written (EFBIG'),
    });
  });

  posix.each([
    [1, ['convert', SETTINGS, '--to', 'json']],
    [0, ['log', RECORDING, '--to', 'csv']],
  ])('a file that takes %i blocks stays as it was under %j', (blocks, args) => {
    const file = scratch();
    const out = file('out', 'old');
    expect(limited(blocks, '', out, ...args, '-o', out)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cannot be written (EFBIG'),
    });
    expect(readFileSync(out, 'utf8')).toBe('old');
    expect(readdirSync(file(''))).toEqual(['out']);
  });

  test.skipIf(process.platform !== 'linux')('-o /dev/stdout adds to a file that the shell appends to', () => {
    const out = scratch()('out', 'first\n');
    expect(limited(100, '>> "$0"', out, 'log', RECORDING, '--to', 'csv', '-o', '/dev/stdout').status).toBe(0);
    expect(readFileSync(out, 'utf8')).toMatch(/^first\nSeconds,Board/);
  });
});
