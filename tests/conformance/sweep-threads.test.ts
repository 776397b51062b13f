import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { RF04, rf04, scratch } from '../support/cli';

const SWEEP = 'sweep path-loss --emulate --rate 500k --length 4 --from 86 --to 95 --step 3 --json'.split(' ');

test('a sweep gives the same on all cores as in turn, which a recording asks for', async () => {
  const recording = scratch()('sweep.rf04log');
  const [spread, inTurn] = await Promise.all([
    rf04(...SWEEP, '--packets', '1500'),
    rf04(...SWEEP, '--packets', '1500', '--record', recording),
  ]);
  expect(spread.json().points.map(({ result }) => result.sent)).toEqual([1500, 1500, 1500, 1500]);
  expect(spread.json().points.at(-1).result.per).toBeGreaterThan(0);
  expect(spread.stdout).toBe(inTurn.stdout);
  const records = readFileSync(recording, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line));
  const times = records.filter((record) => record[3] === 'tx').map(([microseconds]) => microseconds);
  expect(times).toHaveLength(6000);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
});

test('Ctrl+C ends every thread, and keeps what was measured', async () => {
  const sweep = spawn(process.execPath, [RF04, ...SWEEP, '--packets', '10000000', '--bandwidth', '325kHz']);
  let output = '';
  sweep.stdout.on('data', (text) => (output += text));
  onTestFinished(() => void sweep.kill('SIGKILL'));
  // The first point warns of the filter as it starts.
  await once(sweep.stderr, 'data');
  await sleep(3000);
  sweep.kill('SIGINT');
  expect((await once(sweep, 'close'))[0]).toBe(1);
  expect(JSON.parse(output)).toMatchObject({ complete: false, points: [{ value: 86 }] });
});
