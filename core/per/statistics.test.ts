import { expect, test } from 'vitest';
import { chanceOfDifference, interval95, summarize } from './statistics';

// Published Clopper-Pearson limits; the last row is the Poisson limit for ten events, 4.795 to 18.39.
test.each([
  [0, 100, 0, 0.0362],
  [1, 10, 0.00253, 0.445],
  [5, 10, 0.1871, 0.8129],
  [10, 100, 0.049, 0.1762],
  [20, 20, 0.8316, 1],
  [10, 1e7, 4.795e-7, 18.39e-7],
])('%i failures in %i', (failures, trials, low, high) => {
  const [foundLow, foundHigh] = interval95(failures, trials);
  expect(Math.abs(foundLow - low)).toBeLessThanOrEqual(low * 0.002);
  expect(Math.abs(foundHigh - high)).toBeLessThanOrEqual(high * 0.002);
});

test('the three outcomes add up to what was sent, even when noise passed for packets', () => {
  expect(summarize({ sent: 10, received: 6, crcErrors: 1 })).toMatchObject({ lost: 3, per: 0.4 });
  expect(summarize({ sent: 10, received: 9, crcErrors: 4 })).toMatchObject({
    crcErrors: 1,
    lost: 0,
    per: 0.1,
  });
  expect(summarize({ sent: 0, received: 0, crcErrors: 0 })).toMatchObject({ per: 0, perInterval95: [0, 1] });
});

// R's fisher.test: the lady tasting tea, and Wikipedia's table of studying men and women.
test.each([
  [3, 4, 1, 4, 0.4857],
  [1, 10, 11, 14, 0.002759],
  [0, 100, 0, 50, 1],
  [5, 100, 0, 100, 0.05938],
])("Fisher's exact test for %i of %i against %i of %i", (failedA, sentA, failedB, sentB, chance) => {
  const counts = (failed, sent) => ({ sent, received: sent - failed, crcErrors: 0 });
  expect(chanceOfDifference(counts(failedA, sentA), counts(failedB, sentB)) / chance).toBeCloseTo(1, 3);
});
