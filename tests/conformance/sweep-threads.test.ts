import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { RF04, rf04, scratch } from '../support/cli';

const SWEEP = 'sweep path-loss --emulate --rate 500k --length 4 --from 84 --to 90 --step 2 --json'.split(' ');

test('a sweep gives the same on all cores as in turn, which a recording asks for', async () => {
  const recording = scratch()('sweep.rf04log');
  const [spread, inTurn] = await Promise.all([
    rf04(...SWEEP, '--packets', '1500'),
    rf04(...SWEEP, '--packets', '1500', '--record', recording),
  ]);
  expect(spread.json().points.map(({ result }) => result.sent)).toEqual([1500, 1500, 1500, 1500]);
  expect(spread.json().points.at(-1).result.per).toBeGreaterThan(0);
  expect(spread.stdout).toBe(inTurn.stdout);
  const times = readFileSync(recording, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line).seconds);
  expect(times.length).toBeGreaterThan(12_000);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});

test('Ctrl+C ends every thread, and keeps what was measured', async () => {
  const sweep = spawn(process.execPath, [RF04, ...SWEEP, '--packets', '10000000', '--set', 'PQT=7']);
  let output = '';
  sweep.stdout.on('data', (text) => (output += text));
  await once(sweep.stderr, 'data');
  await sleep(3000);
  sweep.kill('SIGINT');
  expect((await once(sweep, 'close'))[0]).toBe(1);
  expect(JSON.parse(output)).toMatchObject({ complete: false, points: [{ value: 84 }] });
});
