import { expect, test } from 'vitest';
import { describeDistance, distancesFor } from './distance';

test('distances follow the textbook formulas', () => {
  // ITU-R P.525: 32.45 + 20 log MHz + 20 log km, which is 91.2 dB for 1 km at 868 MHz.
  expect(distancesFor(91.22, 868e6).freeSpace / 1e3).toBeCloseTo(1, 2);
  // Plane earth: 40 log d - 20 log (ht hr), which is 112.96 dB for 1 km between antennas at 1.5 m.
  expect(distancesFor(112.96, 868e6).overGround / 1e3).toBeCloseTo(1, 2);
  expect(describeDistance(51.22, 868e6)).toBe('10 m in free space or over ground');
  expect(describeDistance(5, 868e6)).toMatch(/wavelength/);
});
