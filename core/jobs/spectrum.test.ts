import { expect, test } from 'vitest';
import { setFields } from '../radio/config';
import { usualConfig } from '../radio/presets';
import { decodeRf } from '../radio/rf';
import { findPeaks, planSpan } from './spectrum';

function scanned(centreHz, spanHz) {
  const { config, first, last } = planSpan(
    setFields(usualConfig('CC1101'), { CHAN: 9, FREQOFF: 20 }),
    centreHz,
    spanHz,
  );
  const [from, to] = [first, last].map((CHAN) => decodeRf(setFields(config, { CHAN })));
  return {
    from: from.carrierFrequencyHz,
    to: to.carrierFrequencyHz,
    step: to.channelSpacingHz,
    filter: to.rxBandwidthHz,
    last,
  };
}

test.each([2e5, 2e6, 2e7, 7e7])('a span of %d Hz is covered to within a step, without gaps', (spanHz) => {
  const { from, to, step, filter, last } = scanned(425e6, spanHz);
  expect(Math.abs(from - (425e6 - spanHz / 2))).toBeLessThan(step);
  expect(Math.abs(to - (425e6 + spanHz / 2))).toBeLessThan(step);
  expect([filter >= step, last <= 255]).toEqual([true, true]);
});

test('a span ends with the band, and a centre outside is refused', () => {
  // SWRS061I: 387 to 464 MHz.
  expect(scanned(463e6, 1e7).to / 1e6).toBeCloseTo(463.95, 1);
  expect(() => scanned(600e6, 1e6)).toThrow(/outside the bands/);
});

test('a peak is the middle of its top, and neither a shoulder nor noise is one', () => {
  const dbm = [
    -108, -110, -109, -80, -60, -59, -59, -60, -82, -81, -83, -109, -107, -110, -90, -110, -109, -110,
  ];
  expect(findPeaks(dbm)).toEqual([
    { index: expect.closeTo(5.5), dbm: -59 },
    { index: 14, dbm: -90 },
  ]);
  expect(findPeaks([-108, -110, -104, -109])).toEqual([]);
});
