import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkConfig, findProblems } from './checks';
import { CHIP_NAMES, storedValue } from './chips';
import { resetConfig, setFields } from './config';
import { applyParameters, calculate } from './parameters';
import { powerOfByte } from './power';

const cc1101 = (parameters, fields = {}) => setFields(calculate('CC1101', parameters), fields);

test.each([
  [/outside the bands.*387-464/, cc1101({ frequencyHz: 470e6 })],
  [/outside the bands.*392-464/, calculate('CC1101', { frequencyHz: 390e6 }, 27e6)],
  [/CC2500 cannot do 4-FSK/, calculate('CC2500', { modulation: '4-FSK' })],
  [/what MSK is specified for: 26/, cc1101({ modulation: 'MSK', rateBaud: 10e3, bandwidthHz: 100e3 })],
  [/what GFSK is specified for/, cc1101({ modulation: 'GFSK', rateBaud: 300e3 })],
  [/too narrow/, cc1101({ rateBaud: 100e3, bandwidthHz: 58e3 })],
  [/too narrow/, cc1101({ modulation: '2-FSK', rateBaud: 500e3, deviationHz: 380e3 })],
  [/Manchester/, cc1101({ modulation: '4-FSK' }, { MANCHESTER_EN: 1 })],
  [/FEC works only with fixed/, cc1101({}, { FEC_EN: 1, PACKET_LENGTH: 20 })],
  [/CC2400/, setFields(calculate('CC2500', {}), { CC2400_EN: 1, WHITE_DATA: 1 })],
  [/DC filter/, cc1101({ rateBaud: 500e3 }, { DEM_DCFILT_OFF: 1 })],
  [/clear-channel/, cc1101({}, { RXOFF_MODE: 2 })],
  [/62 bytes is too long for the FIFO, which holds 61/, cc1101({}, { PACKET_LENGTH: 62 })],
  [/63 bytes is too long for the FIFO, which holds 62/, cc1101({}, { LENGTH_CONFIG: 0, PACKET_LENGTH: 63 })],
  [/auto-flush cannot work/, cc1101({}, { CRC_AUTOFLUSH: 1 })],
  [/poor for OOK/, cc1101({ modulation: 'ASK/OOK' }, { MAX_DVGA_GAIN: 3 })],
  [/ones and zeros at the same power/, cc1101({ modulation: 'ASK/OOK' }, { PA_POWER: 0 })],
  [/0x68 is forbidden/, { ...cc1101({}), paTable: [0x68, 0, 0, 0, 0, 0, 0, 0] }],
])('%s is reported alone, and its fix cures it', (message, config) => {
  expect(checkConfig(config)).toEqual([expect.stringMatching(message)]);
  expect(checkConfig(findProblems(config)[0].fix())).toEqual([]);
});

test('whatever the registers hold, each fix removes its own warning', () => {
  const bytes = (length: number) => fc.array(fc.nat(255), { minLength: length, maxLength: length });
  fc.assert(
    fc.property(fc.constantFrom(...CHIP_NAMES), bytes(47), bytes(8), (chip, values, paTable) => {
      const config = {
        ...resetConfig(chip),
        paTable,
        registers: values.map((value, address) => storedValue(chip, address, value)),
      };
      for (const { message, fix } of findProblems(config)) expect(checkConfig(fix())).not.toContain(message);
    }),
  );
});

test('ramping fills PATABLE from off up to the power, and follows the power', () => {
  const ramped = applyParameters(cc1101({ frequencyHz: 433e6, ramping: true }), { powerDbm: 10 });
  const levels = ramped.paTable.slice(1).map((byte) => powerOfByte('CC1101', 433e6, byte));
  expect([ramped.registers[0x22], ramped.paTable[0], ramped.paTable[7]]).toEqual([0x17, 0x00, 0xc0]);
  expect(levels).toEqual([...new Set(levels)].sort((a, b) => a - b));
  expect(applyParameters(ramped, { ramping: false }).paTable).toEqual([0xc0, 0, 0, 0, 0, 0, 0, 0]);
});
