import { type ChipName, CHIPS } from './chips';
import type { RadioConfig } from './config';
import type { Modulation } from './field-choices';
import { calculate, type Parameters } from './parameters';

export interface BandPreset {
  label: string;
  frequencyHz: number;
}

export interface ModemPreset {
  label: string;
  parameters: Parameters;
}

function modem(kBaud: number, modulation: Modulation, filterKhz: number, deviationKhz?: number): ModemPreset {
  const deviationHz = deviationKhz && deviationKhz * 1e3;
  return {
    label: `${kBaud} kBaud ${modulation}`,
    parameters: { rateBaud: kBaud * 1e3, modulation, bandwidthHz: filterKhz * 1e3, deviationHz },
  };
}

const band = (label: string, mhz: number): BandPreset => ({ label, frequencyHz: mhz * 1e6 });

// The modem settings are those at which the datasheets state sensitivity, slowest first.
const PRESETS = {
  'sub-GHz': {
    bands: [band('315 MHz', 315), band('433 MHz', 433.92), band('868 MHz', 868.3), band('915 MHz', 915)],
    modems: [
      modem(1.2, 'GFSK', 58, 5.2),
      modem(38.4, 'GFSK', 100, 20),
      modem(250, 'GFSK', 540, 127),
      modem(500, 'MSK', 812),
    ],
    usualBand: 2,
    usualModem: 1,
  },
  '2.4 GHz': {
    bands: [band('2410 MHz', 2410), band('2433 MHz', 2433), band('2450 MHz', 2450), band('2475 MHz', 2475)],
    modems: [
      modem(2.4, '2-FSK', 203, 38),
      modem(10, '2-FSK', 232, 38),
      modem(250, 'MSK', 540),
      modem(500, 'MSK', 812),
    ],
    usualBand: 1,
    usualModem: 2,
  },
};

export type Presets = (typeof PRESETS)['sub-GHz'];

export function presetsFor(chip: ChipName): Presets {
  return PRESETS[CHIPS[chip].family];
}

export function presetConfig(
  chip: ChipName,
  { frequencyHz }: BandPreset,
  { parameters }: ModemPreset,
  crystalHz?: number,
): RadioConfig {
  return calculate(chip, { ...parameters, frequencyHz }, crystalHz);
}

export function usualConfig(chip: ChipName, crystalHz?: number): RadioConfig {
  const { bands, modems, usualBand, usualModem } = presetsFor(chip);
  return presetConfig(chip, bands[usualBand], modems[usualModem], crystalHz);
}

/** What an image gets when nobody says otherwise: the settings of TI's own Link examples, so that the two can talk. */
export function exampleConfig(chip: ChipName, crystalHz?: number): RadioConfig {
  if (CHIPS[chip].family !== 'sub-GHz') return usualConfig(chip, crystalHz);
  return presetConfig(chip, band('868 MHz', 868), PRESETS['sub-GHz'].modems[2], crystalHz);
}
