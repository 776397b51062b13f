import { formatBaud, formatHz } from '../format';
import { CHIPS, distanceToBand, nearestBand } from './chips';
import type { RadioConfig } from './config';
import { CRYSTAL_TOLERANCE_PPM, decodeRf, neededBandwidthHz, type Rf } from './rf';

type Check = (config: RadioConfig, rf: Rf) => string | undefined;

const MAX_BAUD = { '2-FSK': 500e3, GFSK: 250e3, 'ASK/OOK': 250e3, '4-FSK': 300e3, MSK: 500e3 };
const MIN_MSK_BAUD = 26e3;
/** A limit that was typed exactly must still pass after rounding to the nearest step. */
const ROUNDING = 1.003;

const outOfBand: Check = ({ chip, crystalHz }, { carrierFrequencyHz: hz }) => {
  const band = nearestBand(chip, hz);
  if (distanceToBand(band, hz) <= crystalHz / 2 ** 16) return undefined;
  return `${formatHz(hz)} is outside the bands of the ${chip}. The nearest is ${band.lowHz / 1e6}-${band.highHz / 1e6} MHz.`;
};

const unsupportedModulation: Check = ({ chip }, { modulation }) => {
  if (modulation && CHIPS[chip].modulations.includes(modulation)) return undefined;
  return `The ${chip} cannot do ${modulation ?? 'this reserved MOD_FORMAT'}. It has ${CHIPS[chip].modulations.join(', ')}.`;
};

const rateOutOfRange: Check = ({ chip }, { modulation, symbolRateBaud: baud }) => {
  if (!modulation) return undefined;
  const [min, max] = [modulation === 'MSK' ? MIN_MSK_BAUD : CHIPS[chip].minBaud, MAX_BAUD[modulation]];
  if (baud * ROUNDING >= min && baud <= max * ROUNDING) return undefined;
  return `The symbol rate ${formatBaud(baud)} is outside what ${modulation} is specified for: ${min / 1e3} to ${formatBaud(max)}.`;
};

const narrowFilter: Check = (_, rf) => {
  const needed = neededBandwidthHz(rf);
  if (rf.rxBandwidthHz === null || rf.rxBandwidthHz >= needed) return undefined;
  return (
    `The filter bandwidth ${formatHz(rf.rxBandwidthHz)} is too narrow: the signal and ` +
    `±${CRYSTAL_TOLERANCE_PPM} ppm of crystal error at each end need about ${Math.ceil(needed / 1e3)} kHz.`
  );
};

/** Warnings only: a radio takes any register values. */
export function checkConfig(config: RadioConfig): string[] {
  const rf = decodeRf(config);
  return [outOfBand, unsupportedModulation, rateOutOfRange, narrowFilter].flatMap(
    (check) => check(config, rf) ?? [],
  );
}
