/** What a sweep can vary, and the values that it takes. Frequencies are in hertz, and are shown in kilohertz. */
import { InputError } from '../common/errors';
import { range } from '../common/numbers';
import { MAX_PACKET_LENGTH } from '../jobs/plan';
import { CHIPS, receiverFor } from '../radio/chips';
import type { RadioConfig } from '../radio/config';
import { filterWidthsHz } from '../radio/parameters';
import { powerLevels } from '../radio/power';
import { withChip } from '../radio/retarget';
import { decodeRf } from '../radio/rf';
import { idealLink, sensitivityDbm, STRONG_DBM } from '../reception/link';
import { type Signal, signalOf, unmodulated } from '../reception/signal';
import { QUANTITIES, type Quantity } from '../units/quantity';

// prettier-ignore
export const SWEEP_VARIABLES = [
  'power', 'channel', 'length', 'pathLoss', 'offset', 'bandwidth', 'interfererLevel',
] as const;
export type SweepVariable = (typeof SWEEP_VARIABLES)[number];
export const MAX_SWEEP_POINTS = 256;

export type SweepRange = [from: number, to: number, step: number];

interface Variable extends Pick<Quantity, 'min' | 'max'> {
  name: string;
  unit: string;
  /** A value, divided by this, is in `unit`. */
  scale?: number;
  whole?: true;
  /** It takes the chip's own values, which have no step. */
  fromChip?: true;
  /** For a property of the emulated air: why real boards cannot sweep it. */
  emulatedOnly?: string;
}

const limitsOf = ({ min, max }: Quantity): Pick<Quantity, 'min' | 'max'> => ({ min, max });

export const VARIABLES: Record<SweepVariable, Variable> = {
  power: { name: 'Output power', unit: 'dBm', ...limitsOf(QUANTITIES.power), fromChip: true },
  channel: { name: 'Channel', unit: '', min: 0, max: 255, whole: true },
  length: { name: 'Packet length', unit: 'bytes', min: 1, max: MAX_PACKET_LENGTH, whole: true },
  pathLoss: {
    name: 'Path loss',
    unit: 'dB',
    ...limitsOf(QUANTITIES.pathLoss),
    emulatedOnly: 'Only emulated boards have a path loss to sweep.',
  },
  offset: { name: 'Frequency offset', unit: 'kHz', scale: 1e3, min: -5e6, max: 5e6 },
  bandwidth: {
    name: 'Filter bandwidth',
    unit: 'kHz',
    scale: 1e3,
    ...limitsOf(QUANTITIES.bandwidth),
    fromChip: true,
  },
  interfererLevel: {
    name: 'Interferer level',
    unit: 'dBm',
    ...limitsOf(QUANTITIES.level),
    emulatedOnly: 'Only emulated boards have an interferer to sweep.',
  },
};

export function variableLabel(variable: SweepVariable): string {
  const { name, unit } = VARIABLES[variable];
  return unit ? `${name}, ${unit}` : name;
}

export function sweepName(variable: SweepVariable): string {
  return `PER against ${VARIABLES[variable].name.toLowerCase()}`;
}

export function shownValue(variable: SweepVariable | null, value: number): number {
  const scale = variable && VARIABLES[variable].scale;
  return scale ? Number((value / scale).toFixed(3)) : value;
}

export const INTERFERER_KINDS = ['same', 'carrier'] as const;

/** An unbroken third signal, that far from the sender's carrier. */
export interface InterfererPlace {
  offsetHz: number;
  kind: (typeof INTERFERER_KINDS)[number];
}

/** `carrierHz` is where the sender really is. */
export function interfererBeside(
  config: RadioConfig,
  carrierHz: number,
  { offsetHz, kind }: InterfererPlace,
  powerDbm: number,
): Signal {
  return kind === 'carrier'
    ? unmodulated(carrierHz + offsetHz, powerDbm)
    : { ...idealLink(config).signal, carrierHz: carrierHz + offsetHz, powerDbm };
}

export const sentDbm = (config: RadioConfig): number => signalOf(config).powerDbm;

function valuesBetween(from: number, to: number, step: number): number[] {
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  if (!(step > 0)) throw new InputError(`A sweep cannot go in steps of ${step}.`, 'Use a step above 0.');
  if (!(count <= MAX_SWEEP_POINTS)) {
    throw new InputError(
      `A sweep has at most ${MAX_SWEEP_POINTS} points.`,
      'Use a larger step, or a shorter range.',
    );
  }
  return range(count).map((index) => Number((from + Math.sign(to - from) * index * step).toFixed(6)));
}

/** A range that shows something, which mostly is the fall from no losses to total loss. */
export function usualRange(variable: SweepVariable, config: RadioConfig): SweepRange {
  switch (variable) {
    case 'channel':
      return [0, 9, 1];
    case 'length':
      return [10, 250, 40];
    case 'power':
      return [-30, CHIPS[config.chip].family === 'sub-GHz' ? 12 : 1, 1];
    case 'bandwidth':
      return [50e3, 850e3, 1];
    case 'interfererLevel':
      return [-90, -20, 5];
    case 'offset': {
      const filterHz = decodeRf(withChip(config, receiverFor(config.chip))).rxBandwidthHz!;
      const step = 5e3 * Math.max(1, Math.round(filterHz / 50e3));
      return [-8 * step, 8 * step, step];
    }
    case 'pathLoss': {
      const sensitivity = sensitivityDbm(idealLink(config)) ?? STRONG_DBM;
      const limit = Math.round(Math.max(sentDbm(config), -30) - sensitivity);
      return [limit - 4, limit + 6, 1];
    }
  }
}

/** A filter counts as in the range if it is so in whole kilohertz, as the datasheet lists them. */
function chipValues(variable: SweepVariable, config: RadioConfig, low: number, high: number): number[] {
  if (variable === 'bandwidth')
    return filterWidthsHz(config.crystalHz)
      .map(Math.round)
      .filter((hz) => hz > low - 1e3 && hz < high + 1e3);
  const levels = powerLevels(config.chip, decodeRf(config).carrierFrequencyHz).map(({ dbm }) => dbm);
  return [...new Set(levels)].filter((dbm) => dbm >= low && dbm <= high).sort((a, b) => a - b);
}

export function sweepValues(variable: SweepVariable, config: RadioConfig, ...range: SweepRange): number[] {
  const [from, to] = range;
  if (!VARIABLES[variable].fromChip) return valuesBetween(...range);
  const values = chipValues(variable, config, Math.min(from, to), Math.max(from, to));
  if (values.length) return values;
  const [first, last] = [from, to].map((value) => shownValue(variable, value));
  throw new InputError(
    `The ${config.chip} has no ${variable === 'power' ? 'power level' : 'filter'} from ${first} to ${last} ${VARIABLES[variable].unit}.`,
    'Widen the range.',
  );
}

export function requireWithinRange(variable: SweepVariable, values: number[]): void {
  const { min, max, whole } = VARIABLES[variable];
  const wrong = values.find((value) => value < min || value > max || (whole && !Number.isInteger(value)));
  if (wrong === undefined) return;
  const [value, low, high] = [wrong, min, max].map((each) => shownValue(variable, each));
  throw new InputError(
    `The sweep cannot take the value ${value}.`,
    `Use ${whole ? 'whole ' : ''}numbers from ${low} to ${high}.`,
  );
}
