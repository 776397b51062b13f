import { InputError } from '../common/errors';
import { quoted } from './format';

export interface Quantity {
  name: string;
  /** Lower-case unit to multiplier. The empty unit is a bare number. */
  units: Record<string, number>;
  min: number;
  max: number;
  /** `min` to `max`, for people. */
  range: string;
  /** How to type one, shown with every error. */
  example: string;
}

const HERTZ = { '': 1, hz: 1, k: 1e3, khz: 1e3, m: 1e6, mhz: 1e6, g: 1e9, ghz: 1e9 };
const BAUD = { '': 1, bd: 1, baud: 1, bps: 1, k: 1e3, kbd: 1e3, kbaud: 1e3, kbps: 1e3 };
const SECONDS = { us: 1e-6, µs: 1e-6, μs: 1e-6, ms: 1e-3, s: 1, sec: 1, min: 60, h: 3600 };

function quantity(
  name: string,
  units: Quantity['units'],
  min: number,
  max: number,
  unit: string,
  example: string,
): Quantity {
  const [low, high] = [min, max].map((limit) => Number((limit / units[unit.toLowerCase()]).toPrecision(12)));
  return { name, units, min, max, range: `${low} to ${high} ${unit}, like ${example}`, example };
}

// The ranges are wider than any chip's: they only tell a typing slip from a value worth a warning.
export const QUANTITIES = {
  frequency: quantity('frequency', HERTZ, 1e8, 3.3e9, 'MHz', '868.3MHz'),
  crystal: quantity('crystal frequency', HERTZ, 2e7, 3e7, 'MHz', '26MHz'),
  rate: quantity('symbol rate', BAUD, 50, 1.5e6, 'kBaud', '38.4kBaud'),
  deviation: quantity('deviation', HERTZ, 1e3, 5e5, 'kHz', '20kHz'),
  bandwidth: quantity('filter bandwidth', HERTZ, 1e4, 1e6, 'kHz', '100kHz'),
  spacing: quantity('channel spacing', HERTZ, 1e4, 1e6, 'kHz', '200kHz'),
  power: quantity('output power', { '': 1, dbm: 1 }, -70, 30, 'dBm', '-10dBm'),
  pathLoss: quantity('path loss', { '': 1, db: 1 }, 0, 300, 'dB', '60dB'),
  noise: quantity('noise rise', { '': 1, db: 1 }, 0, 100, 'dB', '10dB'),
  level: quantity('signal level', { '': 1, dbm: 1 }, -150, 10, 'dBm', '-70dBm'),
  crystalError: quantity('crystal error', { '': 1, ppm: 1 }, -1000, 1000, 'ppm', '20ppm'),
  offset: quantity('frequency offset', HERTZ, -1e8, 1e8, 'MHz', '-40kHz'),
  oscillatorError: quantity('oscillator error', { '': 1, ppm: 1, '%': 1e4 }, -15e3, 15e3, 'ppm', '15000ppm'),
  signalWidth: quantity('signal width', HERTZ, 1e3, 1e8, 'kHz', '100kHz'),
  span: quantity('span', HERTZ, 1e5, 1e8, 'MHz', '2MHz'),
  pitch: quantity('frequency', HERTZ, 0, 20e3, 'Hz', '440Hz'),
  duration: quantity('duration', SECONDS, 0, 86_400, 's', '250ms'),
  ratio: quantity('error rate', { '': 1, '%': 0.01 }, 0, 1, '%', '1% or 0.01'),
} satisfies Record<string, Quantity>;

/** Below this a bare rate may as well mean kBaud, since the radios reach 500 of those. */
const LOWEST_BARE_BAUD = 600;
/** And a bare offset kilohertz. */
const LOWEST_BARE_OFFSET = 1000;

/** Reads a number with its unit, as people type it. `bareUnit` is the unit printed beside an input field. */
export function parseQuantity(text: string, kind: Quantity, bareUnit = ''): number {
  const refuse = (problem: string, remedy = `Write it like ${kind.example}.`): never => {
    throw new InputError(`The ${kind.name} ${quoted(text)} ${problem}.`, remedy);
  };
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*([^\d\s]*)$/.exec(
    text.trim().toLowerCase().replace('−', '-'),
  );
  if (!match) return refuse('is not a number with a unit');
  const digits = match[1];
  const unit = match[2] || bareUnit.toLowerCase();
  if (!Object.hasOwn(kind.units, unit)) {
    return refuse(unit ? `has the unknown unit ${quoted(unit)}` : 'is ambiguous without a unit');
  }
  // toPrecision drops the binary error of the product, so that 868.3 MHz is a whole number of hertz.
  const scaled = (number: string): number => Number((Number(number) * kind.units[unit]).toPrecision(15));
  const fits = (value: number): boolean => value >= kind.min && value <= kind.max;
  const value = scaled(digits.replace(',', '.'));

  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits) && fits(scaled(digits.replace(',', '')))) {
    return refuse(
      'is ambiguous: the comma may mark decimals or thousands',
      'Use a decimal point, or no separator.',
    );
  }
  const takesPrefix = Object.hasOwn(kind.units, 'k');
  const lowestBare =
    kind === QUANTITIES.rate ? LOWEST_BARE_BAUD : kind.min < 0 ? LOWEST_BARE_OFFSET : kind.min;
  const size = kind.min < 0 ? Math.abs(value) : value;
  if (takesPrefix && !unit && size > 0 && size < lowestBare) return refuse('is ambiguous without a unit');
  return fits(value)
    ? value
    : refuse(
        `${match[2] ? '' : `(taken as ${bareUnit || 'a bare number'}) `}is out of range`,
        `Give ${kind.range}.`,
      );
}

/** Reads a whole number, in decimal or with 0x. */
export function parseInteger(text: string, name: string, min: number, max: number): number {
  const value = /^([+-]?\d+|0x[\da-f]+)$/i.test(text.trim()) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new InputError(
    `The ${name} ${quoted(text)} is not usable.`,
    `Give a whole number from ${min} to ${max}, without separators.`,
  );
}

/** Reads bytes such as `01 ab`, `0x01, 0xAB` or `01AB`. */
export function parseHexBytes(text: string): number[] {
  const words = text
    .split(/[\s,:;]+/)
    .filter(Boolean)
    .map((word) => word.replace(/^0x/i, ''));
  const wrong = words.find((word) => !/^([\da-f]|([\da-f]{2})+)$/i.test(word));
  if (wrong !== undefined)
    throw new InputError(`${quoted(wrong)} is not bytes in hex.`, 'Type pairs of hex digits, like 01 A5 FF.');
  return words.flatMap((word) => word.match(/..?/g)!.map((pair) => parseInt(pair, 16)));
}
