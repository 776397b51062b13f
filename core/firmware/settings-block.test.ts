import { expect, test } from 'vitest';
import { at } from '../../tests/support/images';
import { resetConfig } from '../radio/config';
import { keptBits, keptFields, lacksSettings, withSettings } from './settings-block';

const row = (bytes = {}) => Object.assign(Array(47).fill(0), bytes);
/** Keeps PKTCTRL0.LENGTH_CONFIG (address 8, bits 1:0) at infinite. */
const image = (version = 1) =>
  new Map(
    at(0x900, [
      ...Buffer.from('RF04SET'),
      version,
      ...row({ 8: 0x03 }),
      ...row({ 8: 0x02 }),
      ...row(),
      ...Array(8).fill(0),
    ]),
  );
const reset = resetConfig('CC1101');

test("the user's registers go in, but for the bits that the program keeps", () => {
  const patched = withSettings(image(), reset);
  const registers = 0x900 + 8 + 2 * 47;
  // The datasheet's reset values: SYNC1 0xD3, PKTCTRL0 0x45, PATABLE 0xC6.
  expect([4, 8, 47].map((offset) => patched.get(registers + offset))).toEqual([0xd3, 0x46, 0xc6]);
  expect(patched.size).toBe(image().size);
  expect(keptFields(keptBits(patched), reset)).toEqual(['LENGTH_CONFIG']);
  expect([image(), patched].map(lacksSettings)).toEqual([true, false]);
});

test('the mark alone is no block, and a newer block is refused', () => {
  const text = new Map(at(0x900, [...Buffer.from('RF04SET\x01')]));
  expect(withSettings(text, reset)).toEqual(text);
  expect(() => withSettings(image(2), reset)).toThrow(/newer release/);
});
