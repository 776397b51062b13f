import { expect, test } from 'vitest';
import { checkSettings } from '../findings/check';
import { isError } from '../findings/finding';
import { hexDigits } from '../units/format';
import { CHIP_NAMES } from './chips';
import { allPresets, configOfPreset } from './known-links';
import { calculate } from './parameters';
import { REG } from './registers';
import { withChip } from './retarget';
import { decodeRf } from './rf';

const NAMES = ['FREQ2', 'FREQ1', 'FREQ0', 'MDMCFG4', 'MDMCFG3', 'MDMCFG2', 'DEVIATN', 'SYNC1', 'SYNC0'];

// Each as its source has it. OOK leaves the last three at their reset values.
test.each([
  ['OOK remote, 433.92 MHz, wide', '10 B0 71 17 32 30 47 D3 91'],
  ['Wireless M-Bus, modes T and C', '21 6B D0 5C 04 05 44 54 3D'],
  ['Wireless M-Bus, mode S', '21 65 6A 6A 4A 05 47 76 96'],
  ['RadioLib, as begin() leaves it', '10 B1 3B F7 83 02 14 12 AD'],
  ['HomeMatic, as AskSin++ sets it', '21 65 6A C8 93 03 34 E9 CA'],
])('%s', (label, bytes) => {
  const { registers } = configOfPreset(
    'CC1101',
    allPresets('CC1101').find((each) => each.label === label),
  );
  expect(NAMES.map((name) => hexDigits(registers[REG[name]])).join(' ')).toBe(bytes);
});

test.each(CHIP_NAMES)('no known link has an error on the %s', (chip) => {
  for (const preset of allPresets(chip).slice(0, 8))
    expect(checkSettings({ config: configOfPreset(chip, preset) }).filter(isError), preset.label).toEqual([]);
});

test('frequency and power outlast a detour through the other family, and an unlisted power byte a sibling', () => {
  const config = calculate('CC1101', { frequencyHz: 433.92e6, powerDbm: 10 });
  const back = decodeRf(withChip(withChip(config, 'CC2500'), 'CC1100', config));
  expect([Math.round(back.carrierFrequencyHz / 1e4), back.powerDbm]).toEqual([43392, 10]);
  expect(withChip({ ...config, paTable: config.paTable.with(0, 0xc1) }, 'CC1100').paTable[0]).toBe(0xc1);
});
