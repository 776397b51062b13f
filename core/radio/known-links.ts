/** Presets for the links that people mostly want to join, each with where its figures come from. */
import { type ChipName, CHIPS } from './chips';
import type { RadioConfig } from './config';
import { LENGTH_CONFIG, PREAMBLE_BYTES, RAW_FIELDS } from './field-choices';
import { calculate, type Parameters } from './parameters';
import { presetsFor } from './presets';

export interface Preset {
  group: string;
  label: string;
  source: string;
  parameters: Parameters;
}

const syncWord = (word: number): Parameters['fields'] => ({
  'SYNC[15:8]': word >> 8,
  'SYNC[7:0]': word & 0xff,
});

function remote(mhz: number, filterKhz: 270 | 650): Preset {
  return {
    group: 'Remotes and sensors',
    label: `OOK remote, ${mhz} MHz${filterKhz === 650 ? ', wide' : ''}`,
    source: `The rate and filter of the Flipper Zero's AM${filterKhz} preset, and the gain of TI's design note DN022. The pulses appear on GDO0.`,
    parameters: {
      frequencyHz: mhz * 1e6,
      modulation: 'ASK/OOK',
      rateBaud: 3794,
      bandwidthHz: filterKhz * 1e3,
      fields: RAW_FIELDS,
    },
  };
}

function meter(modes: string, sync: number, parameters: Parameters): Preset {
  return {
    group: 'Wireless M-Bus meters',
    label: `Wireless M-Bus, ${modes}`,
    source:
      "TI's application note AN067 (SWRA234), for a receiver. The radio hands over raw bytes: your program decodes them, finds the length and checks the CRCs.",
    parameters: {
      modulation: '2-FSK',
      ...parameters,
      registers: { FSCTRL1: 0x08, FREND1: 0xb6, FOCCFG: 0x2e, AGCCTRL1: 0x09, ...parameters.registers },
      fields: {
        ...syncWord(sync),
        SYNC_MODE: 5,
        LENGTH_CONFIG: LENGTH_CONFIG.fixed,
        CRC_EN: 0,
        APPEND_STATUS: 0,
      },
    },
  };
}

const SUB_GHZ: Preset[] = [
  remote(433.92, 270),
  remote(433.92, 650),
  remote(315, 270),
  meter('modes T and C', 0x543d, {
    frequencyHz: 868.95e6,
    rateBaud: 103e3,
    deviationHz: 38e3,
    bandwidthHz: 325e3,
    registers: { BSCFG: 0xbf, AGCCTRL2: 0x43, AGCCTRL0: 0xb5 },
  }),
  meter('mode S', 0x7696, {
    frequencyHz: 868.3e6,
    rateBaud: 32_730,
    deviationHz: 47.6e3,
    bandwidthHz: 270e3,
    registers: { BSCFG: 0x6d, AGCCTRL2: 0x04, AGCCTRL0: 0xb2 },
  }),
  {
    group: 'Arduino libraries',
    label: 'RadioLib, as begin() leaves it',
    source:
      'The modem settings and sync word of RadioLib 7. For every register of your own version, open your sketch.',
    parameters: {
      frequencyHz: 434e6,
      modulation: '2-FSK',
      rateBaud: 4800,
      deviationHz: 4760,
      bandwidthHz: 58e3,
      powerDbm: 10,
      fields: { ...syncWord(0x12ad), SYNC_MODE: 2, NUM_PREAMBLE: PREAMBLE_BYTES.indexOf(2) },
    },
  },
  {
    group: 'Arduino libraries',
    label: 'HomeMatic, as AskSin++ sets it',
    source:
      "The modem and packet settings of AskSin++'s CC1101 driver. Your program still unscrambles the payload.",
    parameters: {
      frequencyHz: 868.3e6,
      modulation: '2-FSK',
      rateBaud: 9993,
      deviationHz: 19e3,
      bandwidthHz: 101e3,
      fields: { ...syncWord(0xe9ca), WHITE_DATA: 1 },
    },
  },
];

/** The known links, and then the datasheet's settings in each band. */
export function allPresets(chip: ChipName): Preset[] {
  const { bands, modems } = presetsFor(chip);
  const fromDatasheet = bands.flatMap((band) =>
    modems.map((modem) => ({
      group: `Datasheet, ${band.label}`,
      label: `${band.label}, ${modem.label}`,
      source: `The settings at which TI's datasheet for this family states sensitivity.`,
      parameters: { ...modem.parameters, frequencyHz: band.frequencyHz },
    })),
  );
  return [...(CHIPS[chip].family === 'sub-GHz' ? SUB_GHZ : []), ...fromDatasheet];
}

/** A chip that only sends goes without the receiver's registers. */
export function configOfPreset(chip: ChipName, { parameters }: Preset, crystalHz?: number): RadioConfig {
  return calculate(chip, { ...parameters, ...(!CHIPS[chip].receives && { registers: {} }) }, crystalHz);
}
