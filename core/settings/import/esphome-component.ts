/** The registers that ESPHome's cc1101 component writes for its keys. It tunes nothing, and computes in 32-bit floats. */
import { type RadioConfig, resetConfig, setFields, withFrequencyWord } from '../../radio/config';
import type { FindingField } from '../../findings/finding';
import { LENGTH_CONFIG, type Modulation, MODULATION_CODES, PKT_FORMAT } from '../../radio/field-choices';
import type { FieldName } from '../../radio/registers';
import { trimmed } from '../../units/format';
import { QUANTITIES, type Quantity } from '../../units/quantity';
import { esphomePowerByte } from './esphome-power';

const { fround, floor } = Math;
const CRYSTAL_HZ = 26e6;

type Fields = Partial<Record<FieldName, number>>;

/** What is left out has ESPHome's default. Choices are given by their codes. */
export interface EsphomeKeys {
  quantities: Partial<Record<QuantityKey, number>>;
  choices: Record<string, number | undefined>;
  modulation?: Modulation;
  channel?: number;
  sync1?: number;
  sync0?: number;
  syncMode?: number;
  needsCarrier?: number;
  packetMode?: number;
  packetLength?: number | 'lambda';
}

export const FLAG = 'false|true';
export const SYNC_MODES = 'None|15/16|16/16|30/32';

/** Key, field, the choices in the order of their codes, and the default's code. Later keys overwrite earlier ones. */
export const CHOICE_KEYS: [key: string, field: FieldName, choices: string, fallback?: number][] = [
  ['msk_deviation', 'DEVIATION_M', '1|2|3|4|5|6|7|8'],
  ['num_preamble', 'NUM_PREAMBLE', '0|1|2|3|4|5|6|7', 2],
  ['manchester', 'MANCHESTER_EN', FLAG, 0],
  ['crc_enable', 'CRC_EN', FLAG, 0],
  ['whitening', 'WHITE_DATA', FLAG, 0],
  ['dc_blocking_filter', 'DEM_DCFILT_OFF', 'true|false', 0],
  ['rx_attenuation', 'CLOSE_IN_RX', '0dB|6dB|12dB|18dB', 0],
  ['magn_target', 'MAGN_TARGET', '24dB|27dB|30dB|33dB|36dB|38dB|40dB|42dB', 7],
  ['max_lna_gain', 'MAX_LNA_GAIN', 'Default|2.6dB|6.1dB|7.4dB|9.2dB|11.5dB|14.6dB|17.1dB', 0],
  ['max_dvga_gain', 'MAX_DVGA_GAIN', 'Default|-1|-2|-3', 3],
  ['lna_priority', 'AGC_LNA_PRIORITY', FLAG, 0],
  ['wait_time', 'WAIT_TIME', '8|16|24|32', 3],
  ['carrier_sense_abs_thr', 'CARRIER_SENSE_ABS_THR', '0|1|2|3|4|5|6|7|-8|-7|-6|-5|-4|-3|-2|-1'],
  ['carrier_sense_rel_thr', 'CARRIER_SENSE_REL_THR', 'Default|+6dB|+10dB|+14dB'],
  ['filter_length_fsk_msk', 'FILTER_LENGTH', '8|16|32|64'],
  ['filter_length_ask_ook', 'FILTER_LENGTH', '4dB|8dB|12dB|16dB'],
  ['freeze', 'AGC_FREEZE', 'Default|On Sync|Analog Only|Analog And Digital'],
  ['hyst_level', 'HYST_LEVEL', 'None|Low|Medium|High'],
  ['foc_bs_cs_gate', 'FOC_BS_CS_GATE', FLAG],
  ['foc_limit', 'FOC_LIMIT', 'Disabled|BW/8|BW/4|BW/2'],
  ['foc_pre_k', 'FOC_PRE_K', 'K|2K|3K|4K'],
  ['foc_post_k', 'FOC_POST_K', 'Same|K/2'],
  ['bs_limit', 'BS_LIMIT', 'Disabled|3.125%|6.25%|12.5%'],
  ['bs_pre_ki', 'BS_PRE_KI', 'KI|2KI|3KI|4KI'],
  ['bs_pre_kp', 'BS_PRE_KP', 'KP|2KP|3KP|4KP'],
  ['bs_post_ki', 'BS_POST_KI', 'Same|KI/2'],
  ['bs_post_kp', 'BS_POST_KP', 'Same|KP'],
];

export const UNITS = { MHz: 1e6, kHz: 1e3, '': 1 };

interface QuantitySpec {
  kind: Quantity;
  field: FindingField;
  limits: [number, number];
  /** The one to write it in. */
  unit: keyof typeof UNITS;
}

export const QUANTITY_KEYS = {
  frequency: { kind: QUANTITIES.frequency, field: 'FREQ2', limits: [300e6, 928e6], unit: 'MHz' },
  channel_spacing: { kind: QUANTITIES.spacing, field: 'CHANSPC_E', limits: [25e3, 405e3], unit: 'kHz' },
  symbol_rate: { kind: QUANTITIES.rate, field: 'DRATE_E', limits: [600, 500e3], unit: '' },
  fsk_deviation: { kind: QUANTITIES.deviation, field: 'DEVIATN', limits: [1500, 381e3], unit: 'kHz' },
  filter_bandwidth: { kind: QUANTITIES.bandwidth, field: 'CHANBW_E', limits: [58e3, 812e3], unit: 'kHz' },
  if_frequency: {
    kind: { ...QUANTITIES.spacing, name: 'intermediate frequency' },
    field: 'FREQ_IF',
    limits: [25e3, 788e3],
    unit: 'kHz',
  },
  output_power: { kind: QUANTITIES.power, field: 'PATABLE', limits: [-30, 11], unit: '' },
} satisfies Record<string, QuantitySpec>;
export type QuantityKey = keyof typeof QUANTITY_KEYS;

export function takes(key: QuantityKey, value: number): boolean {
  const [low, high] = QUANTITY_KEYS[key].limits;
  return value >= low && value <= high;
}

export function withUnit(key: QuantityKey, value: number): string {
  const { unit } = QUANTITY_KEYS[key];
  return trimmed(value / UNITS[unit], 6) + unit;
}

/** Exponent and nearest mantissa as one number, for a mantissa of that many bits. */
function floatCode(value: number, bits: number): number {
  if (value < 2 ** bits) return 0;
  const exponent = floor(Math.log2(value)) - bits;
  return (exponent - 1) * 2 ** bits + Math.round(value / 2 ** exponent);
}

const inSteps = (value: number, power: number): number => fround((fround(value) * 2 ** power) / CRYSTAL_HZ);

/** A key's register code. Where that has an exponent and a mantissa, they are one number. */
export const CODE_OF = {
  frequency: (hz) => floor(inSteps(hz, 16)),
  channel_spacing: (hz) => floatCode(inSteps(hz, 18), 8),
  symbol_rate: (baud) => floatCode(inSteps(baud, 28), 8),
  fsk_deviation: (hz) => floatCode(inSteps(hz, 17), 3),
  filter_bandwidth: (hz) => floatCode(fround(CRYSTAL_HZ / (8 * fround(hz))), 2),
  if_frequency: (hz) => floor(inSteps(hz, 10)),
} satisfies Partial<Record<QuantityKey, (value: number) => number>>;

/** GDO0 gives serial data, or says that the FIFO holds a packet, or for long packets that it is half full. */
function packetFields({ packetMode, packetLength = 0 }: EsphomeKeys): Fields {
  const { fixed, variable, infinite } = LENGTH_CONFIG;
  if (!packetMode) return { PKT_FORMAT: PKT_FORMAT.asynchronous, LENGTH_CONFIG: infinite, GDO0_CFG: 0x0d };
  const long = { APPEND_STATUS: 0, GDO0_CFG: 0x00 };
  if (packetLength === 'lambda') return { ...long, LENGTH_CONFIG: infinite };
  if (packetLength > 64)
    return {
      ...long,
      LENGTH_CONFIG: packetLength > 255 ? infinite : fixed,
      PACKET_LENGTH: packetLength % 256,
    };
  const length = packetLength
    ? { LENGTH_CONFIG: fixed, PACKET_LENGTH: packetLength }
    : { LENGTH_CONFIG: variable };
  return { APPEND_STATUS: 0, GDO0_CFG: 0x01, FIFO_THR: 15, ...length };
}

export function esphomeConfig(keys: EsphomeKeys): RadioConfig {
  const { quantities, choices, modulation = 'ASK/OOK' } = keys;
  const word = CODE_OF.frequency(quantities.frequency ?? 433.92e6);
  const spacing = CODE_OF.channel_spacing(quantities.channel_spacing ?? 200e3);
  const rate = CODE_OF.symbol_rate(quantities.symbol_rate ?? 5000);
  const filter = CODE_OF.filter_bandwidth(quantities.filter_bandwidth ?? 203e3);
  const fields: Fields = {
    GDO2_CFG: 0x0d,
    FS_AUTOCAL: 1,
    CHAN: keys.channel,
    CHANSPC_E: spacing >> 8,
    CHANSPC_M: spacing,
    DRATE_E: rate >> 8,
    DRATE_M: rate,
    CHANBW_E: filter >> 2,
    CHANBW_M: filter,
    FREQ_IF: CODE_OF.if_frequency(quantities.if_frequency ?? 153e3),
    MOD_FORMAT: MODULATION_CODES[modulation],
    PA_POWER: Number(modulation === 'ASK/OOK'),
    SYNC_MODE: (keys.syncMode ?? 2) + 4 * (keys.needsCarrier ?? 0),
    'SYNC[15:8]': keys.sync1,
    'SYNC[7:0]': keys.sync0,
    ...packetFields(keys),
  };
  if (quantities.fsk_deviation !== undefined) {
    fields.DEVIATION_M = CODE_OF.fsk_deviation(quantities.fsk_deviation);
    fields.DEVIATION_E = fields.DEVIATION_M >> 3;
  }
  if (choices.msk_deviation !== undefined) fields.DEVIATION_E = 0;
  for (const [key, field, , fallback] of CHOICE_KEYS)
    fields[field] = choices[key] ?? fallback ?? fields[field];
  const config = setFields(withFrequencyWord(resetConfig('CC1101'), word), fields);
  const byte = esphomePowerByte(word, quantities.output_power ?? 10);
  return { ...config, paTable: config.paTable.map((_, entry) => (entry === fields.PA_POWER ? byte : 0)) };
}
