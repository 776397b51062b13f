import { expect, test } from 'vitest';
import { CLEAR_AIR } from '../../../core/emulation/air';
import { readRun } from '../../../core/per/run-file';
import { sweepValues, usualRange } from '../../../core/per/sweeps';
import { calculate } from '../../../core/radio/parameters';
import { usualConfig } from '../../../core/radio/presets';
import { inBackground, recordOf, until, withEmulated, withOwnSettings } from '../../../tests/support/boards';
import { runSweep } from './sweep';

const USUAL = usualConfig('CC1101');
const PAIR = ['CC1101', 'CC1101'];
const request = { name: 'test', config: USUAL, packets: 10, length: 20 };

// The CC1101 and CC2500 datasheets' RF receive tables: 1 % PER with 20-byte packets.
test.each([
  [
    'CC1101',
    { rateBaud: 250e3, modulation: 'GFSK', deviationHz: 127e3, bandwidthHz: 540e3, powerDbm: 10 },
    -95,
  ],
  ['CC2500', { rateBaud: 500e3, modulation: 'MSK', bandwidthHz: 812e3, powerDbm: -10 }, -83],
])('a %s with %j loses one packet in 100 within 2 dB of %i dBm', (chip, parameters, datasheetDbm) =>
  withEmulated([chip, chip], async ([a, b], { world }) => {
    const config = calculate(chip, parameters);
    const [from, to] = usualRange('pathLoss', config);
    const values = sweepValues('pathLoss', config, from, to, 2);
    const sweep = { ...request, config, packets: 150, variable: 'pathLoss', values };
    const { result: run } = await runSweep(a.driver, b.driver, { ...sweep, world });
    expect(run.onePercent.datasheetDbm).toBe(datasheetDbm);
    expect(Math.abs(run.onePercent.levelDbm - datasheetDbm)).toBeLessThan(2);
    expect(run.points[0].result.per).toBe(0);
    expect(run.points.at(-1).result.per).toBeGreaterThan(0.9);
    expect(world.air.conditions).toEqual(CLEAR_AIR);
    expect(readRun(JSON.stringify(run))).toEqual(run);
  }),
);

test('over power, each level arrives less the path loss', () =>
  withEmulated(PAIR, async ([a, b], { world }) => {
    world.air.change({ pathLossDb: 60 });
    const values = sweepValues('power', USUAL, -30, 0, 1);
    const { result: run } = await runSweep(a.driver, b.driver, { ...request, variable: 'power', values });
    expect(run.points.map(({ value, result }) => [value, result.meanRssiDbm])).toEqual(
      [-30, -20, -15, -10, -6, 0].map((dbm) => [dbm, dbm - 60]),
    );
  }));

test('over channels, only the one with an interferer fails', () =>
  withEmulated(PAIR, async ([a, b], { world }) => {
    world.air.change({ interferer: { frequencyHz: 868.7e6, bandwidthHz: 100e3, powerDbm: -50 } });
    const { result: run } = await runSweep(a.driver, b.driver, {
      ...request,
      variable: 'channel',
      values: [0, 1, 2, 3],
    });
    expect(run.points.map(({ result }) => result.per)).toEqual([0, 0, 1, 0]);
  }));

test('over length, the packets on the air have each length', () =>
  withEmulated(PAIR, async ([a, b]) => {
    const air = recordOf(a);
    const sweep = { ...request, packets: 2, variable: 'length', values: [3, 100, 300] };
    const { result: run } = await runSweep(a.driver, b.driver, sweep);
    expect(air.map(({ payload }) => payload.length)).toEqual([3, 3, 100, 100, 300, 300]);
    expect(run.points.map(({ result }) => result.received)).toEqual([2, 2, 2]);
  }));

test.each(['cancelled', 'unplugged'])('a sweep that is %s keeps its points, the unfinished one too', (how) =>
  withEmulated(PAIR, async ([a, b], { world }) => {
    const [check, sent] = [await withOwnSettings(a), recordOf(a)];
    const sweep = { ...request, packets: 60, variable: 'pathLoss', values: [70, 71, 72] };
    const stop = inBackground((signal) => runSweep(a.driver, b.driver, { ...sweep, world }, { signal }));
    await until(a, () => sent.length >= 95);
    if (how === 'unplugged') b.hardware.setPower(false);
    const { result: run, failure } = await stop();
    expect(run.points.map(({ result }) => result.complete)).toEqual([true, false]);
    expect(Boolean(failure)).toBe(how === 'unplugged');
    expect(world.air.conditions).toEqual(CLEAR_AIR);
    check();
  }),
);

test('values that cannot be swept are refused', () =>
  withEmulated(PAIR, async ([a, b]) => {
    const sweep = (variable, values) => runSweep(a.driver, b.driver, { ...request, variable, values });
    await expect(sweep('channel', [0, 256])).rejects.toThrow(/value 256/);
    await expect(sweep('length', [1.5])).rejects.toThrow(/value 1.5/);
    await expect(sweep('pathLoss', [60])).rejects.toThrow(/Only emulated boards/);
    expect(() => sweepValues('pathLoss', USUAL, 0, 100, 0.1)).toThrow(/at most 256/);
  }));
