/** The packaged app's binary as `rf04`, with no display. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { offerSerial, pseudoTerminal, rf04, scratch } from '../support/cli';

const PROGRAM = join(__dirname, '../../release/linux-unpacked/rf04-studio');
const AS_ROOT = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
const env = { ...process.env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined };
const run = (...args) =>
  spawnSync(PROGRAM, [...AS_ROOT, ...args], { env, encoding: 'utf8', timeout: 60_000 });

test('it prints and exits as rf04 does', async () => {
  const file = scratch();
  const python = file(
    'radio.py',
    'def init(spi):\n' +
      [0x21, 0x65, 0x6a].map((byte, at) => `    spi.xfer2([${0x0d + at}, ${byte}])\n`).join(''),
  );
  for (const args of [
    ['per', '--emulate', '--packets', '30', '--path-loss', '106', '--max-per', '0', '--json'],
    ['sweep', 'path-loss', '--emulate', '--packets', '5', '--step', '5'],
    [
      'sweep',
      'path-loss',
      '--emulate',
      '--packets',
      '3000',
      '--length',
      '1',
      '--rate',
      '500k',
      '--from',
      '60',
      '--to',
      '61',
    ],
    ['decode', python],
    ['--version'],
  ]) {
    const { status, stdout } = await rf04(...args);
    expect(run(...args), args[0]).toMatchObject({ status, stdout });
  }
  expect(run('--rf04', '--', 'no-such-command')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unknown command'),
  });
  run('firmware', 'new', file('project'));
  expect(existsSync(file('project/lib'))).toBe(true);
});

test('Ctrl+C ends a job with its result', async () => {
  const child = spawn(PROGRAM, [...AS_ROOT, 'tx', '--emulate', '--count', 'endless'], { env });
  let stdout = '';
  child.stdout.on('data', (text) => (stdout += text));
  await expect.poll(() => stdout).toContain('Hello');
  child.kill('SIGINT');
  await once(child, 'close');
  expect(stdout).toMatch(/Sent +\d+\nPartner received/);
});

test('it reaches a board on a serial port', async () => {
  const { path } = await pseudoTerminal((await offerSerial()).port);
  expect(JSON.parse(run('boards', '--board', path, '--json').stdout)).toMatchObject([{ chip: 'CC1101' }]);
});
