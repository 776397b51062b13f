import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRun } from '../../core/per/run-file';
import { runReport } from '../../core/report/run-report';
import { verdictOf } from '../../core/report/verdict';
import { version } from '../../package.json';
import { comparisonReport } from '../../core/report/html-report';
import { describeGain, describeSignificance } from '../../core/report/verdict';
import { rf04, scratch } from '../support/cli';

async function report(...args) {
  const path = scratch()('run.json');
  await rf04(...args, '--emulate', '-o', path);
  return readRun(readFileSync(path, 'utf8'));
}
const swept = async (...args) =>
  (await rf04('sweep', ...args, '--emulate', '--packets', '10', '--json'))
    .json()
    .points.map(({ value, result }) => [value, result.received]);

test('every form of a report holds its conditions', async () => {
  const before = Date.now();
  const impairments = [
    '--offset=-5kHz',
    '--crystal-error=3ppm',
    '--interferer-offset=300kHz',
    '--interferer-level=-70dBm',
  ];
  const run = await report(
    'per',
    '--packets',
    '10',
    '--path-loss',
    '71',
    '--seed',
    '42',
    '--emulated-board',
    'smartrf04eb,arduino',
    ...impairments,
  );
  expect(Date.parse(run.conditions.startedAt)).toBeGreaterThanOrEqual(before);
  expect(run.conditions).toMatchObject({
    release: version,
    sender: { board: 'A', chip: 'CC1101', firmware: /studio/, emulated: true, flaws: { crystalErrorPpm: 3 } },
    receiver: { board: 'B', chip: 'CC1101', firmware: /bridge/, emulated: true },
    pathLossDb: 71,
    seed: 42,
    offsetHz: -5000,
    interferers: [{ kind: 'same', offsetHz: 300e3, levelDbm: -70 }],
  });
  for (const format of ['csv', 'html'])
    for (const fact of [
      run.conditions.startedAt,
      version,
      'bridge',
      '71',
      '42',
      '-5 kHz',
      '+3 ppm',
      '+300 kHz, -70 dBm',
    ])
      expect(runReport(run, format)).toContain(fact);
  expect(runReport(run, 'csv')).toMatch(/^Sent,.*,Emulated,Run,Run complete,Started,/);
});

test("an earlier release's run still makes every report, and claims no conditions", () => {
  const run = readRun(readFileSync(join(__dirname, '../samples/run-v1.json'), 'utf8'));
  expect(runReport(run, 'html')).toContain('not recorded');
  expect(runReport(run, 'csv').split('\r\n')[1]).toContain('true,,,,,,');
});

test('the sample with conditions opens whole', () => {
  const text = readFileSync(join(__dirname, '../samples/run-with-conditions-v1.json'), 'utf8');
  expect(readRun(text)).toEqual(JSON.parse(text));
  expect(runReport(readRun(text), 'html')).toMatch(/PER against frequency offset.*90 dB/s);
});

test('a verdict is good only with enough packets and nothing against it', async () => {
  // With none lost, the exact 95 % interval ends at 1 - 0.025^(1/n), which is below 1 % from 368 on.
  const run = await report('per', '--packets', '368', '--rate', '250k');
  expect(verdictOf(run).level).toBe('good');
  expect(verdictOf(await report('per', '--packets', '20')).text).toMatch(/It takes 400 or more/);
  expect(verdictOf({ ...run, complete: false }).level).toBe('warning');
  expect(verdictOf({ ...run, conditions: { ...run.conditions, changedMeanwhile: true } }).level).toBe(
    'warning',
  );
  run.points[0].result.findings.push({ id: 'x', severity: 'error', message: '<b>', remedy: '' });
  expect(verdictOf(run).level).toBe('warning');
  expect(runReport(run, 'html')).toMatch(/have an error[^]*Error: &#60;b&#62;/);
});

test("a sweep over offset loses the link beyond the filter's edge, on both sides", async () => {
  expect(await swept('offset', '--from=-100kHz', '--to', '100kHz', '--step', '100kHz')).toEqual([
    [-1e5, 0],
    [0, 10],
    [1e5, 0],
  ]);
});

test('a sweep over bandwidth takes the filters of the datasheet, and a wide one lets an offset in', async () => {
  // SWRS061I table 26.
  const points = await swept('bandwidth', '--from', '102kHz', '--to', '325kHz', '--offset=70kHz');
  expect(points.map(([hz]) => Math.round(hz / 1e3))).toEqual([102, 116, 135, 163, 203, 232, 271, 325]);
  expect([points[0][1], points.at(-1)[1]]).toEqual([0, 10]);
});

test('a sweep over interferer level depends on where the interferer is', async () => {
  const range = ['interferer-level', '--from=-90', '--to=-50', '--step', '40'];
  expect(await swept(...range)).toEqual([
    [-90, 10],
    [-50, 0],
  ]);
  expect(await swept(...range, '--interferer-offset=2MHz')).toEqual([
    [-90, 10],
    [-50, 10],
  ]);
  expect((await rf04('sweep', 'interferer-level')).stderr).toMatch(/Only emulated boards/);
});

test('a scan by span finds the carrier at its centre', async () => {
  const { channels } = (
    await rf04('scan', '--emulate', '--frequency', '433.92MHz', '--span', '1MHz', '--passes', '1', '--json')
  ).json();
  expect([channels[0], channels.at(-1)].map(({ frequencyHz }) => Math.round(frequencyHz / 1e5))).toEqual([
    4334, 4344,
  ]);
  expect(channels[(channels.length - 1) / 2].maxDbm).toBeGreaterThan(-63);
});

test('two sweeps are compared by which is better, and by how much', async () => {
  const at = async (rate, from, to) => ({
    ...(
      await rf04(
        ...`sweep path-loss --emulate --packets 20 --length 8 --rate ${rate} --from ${from} --to ${to} --step 4 --json`.split(
          ' ',
        ),
      )
    ).json(),
    name: `<${rate}>`,
  });
  const [fast, slow] = await Promise.all([at('250k', 90, 110), at('38.4k', 90, 110)]);
  // The datasheet has -95 and -104 dBm.
  const [, gainDb] = /“<38.4k>” bears ([\d.]+) dB more/.exec(describeGain(fast, slow));
  expect(Math.abs(gainDb - 9)).toBeLessThan(4);
  expect(describeSignificance(fast, slow)).toMatch(/^“<38.4k>” loses fewer packets at [^“]*$/);
  const page = comparisonReport([fast, slow]);
  expect(page).toMatch(/What differed.*&(lt|#60);38.4k&(gt|#62); \(emulated\): 38.4 kBaud/s);
  expect(page).not.toContain('<38.4k>');
});
