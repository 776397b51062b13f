/** What the frequency synthesizer can reach. TI specifies the bands; the rest is inferred, as docs/emulator.md says. */
import { nearest } from '../common/numbers';
import { CHIPS, distanceToBand, nearestBand } from './chips';
import type { RadioConfig } from './config';
import { getField } from './registers';
import { decodeRf } from './rf';

/** The synthesizer reaches this far beyond the specified bands. */
export const REACH_BEYOND_BAND = 0.03;

/** The sub-GHz chips have two VCOs. The high one's lower end is one user's measurement; the low one ends where SmartRF Studio stops using it. */
export const VCO_ENDS_HZ = [
  { highFrom: 310e6, lowTo: 323e6 },
  { highFrom: 412e6, lowTo: 430.5e6 },
  { highFrom: 825e6, lowTo: 861e6 },
];

/** Drivers round those ends in their own ways. */
const STUDIO_MARGIN_HZ = 200e3;

export function isWithinReach(config: RadioConfig): boolean {
  const hz = decodeRf(config).carrierFrequencyHz;
  return distanceToBand(nearestBand(config.chip, hz), hz) <= REACH_BEYOND_BAND * hz;
}

function vcoEndsAround(hz: number): (typeof VCO_ENDS_HZ)[number] {
  return nearest(VCO_ENDS_HZ, (ends) => Math.abs(Math.log(hz / ends.lowTo)));
}

/** Whether the high VCO is forced where SmartRF Studio lets calibration choose. Some chips get there, and some do not. */
export function holdsHighVcoLow(config: RadioConfig): boolean {
  const hz = decodeRf(config).carrierFrequencyHz;
  return (
    CHIPS[config.chip].family === 'sub-GHz' &&
    !getField(config.registers, 'VCO_SEL_CAL_EN') &&
    getField(config.registers, 'VCO_CORE_H_EN') === 1 &&
    hz < vcoEndsAround(hz).lowTo - STUDIO_MARGIN_HZ
  );
}

/** Whether the VCO that FSCAL2 names can make the carrier. */
export function chosenVcoFits(config: RadioConfig): boolean {
  if (CHIPS[config.chip].family !== 'sub-GHz') return true;
  const hz = decodeRf(config).carrierFrequencyHz;
  const { highFrom, lowTo } = vcoEndsAround(hz);
  return getField(config.registers, 'VCO_CORE_H_EN') ? hz >= highFrom : hz <= lowTo;
}

/** Whether a calibration ends in lock. */
export function canLock(config: RadioConfig): boolean {
  return (
    isWithinReach(config) && (getField(config.registers, 'VCO_SEL_CAL_EN') === 1 || chosenVcoFits(config))
  );
}
