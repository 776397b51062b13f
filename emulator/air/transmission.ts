import type { Modulation } from '../../core/radio/field-choices';

export interface Emission {
  carrierHz: number;
  /** The width that the signal occupies. */
  bandwidthHz: number;
  powerDbm: number;
  /** Null for something that carries no data. */
  modulation: Modulation | null;
  deviationHz: number;
  /** The time that each stored symbol lasts. */
  symbolTime: number;
  /** False in asynchronous serial mode, where the stored symbols are samples of a pin. */
  clocked: boolean;
}

/** Receivers lag by far less than this many symbols. */
const HISTORY = 1024;

/** Symbols are 4-FSK's pairs of bits. The two-level modulations use the outer two, so the high bit is the data. */
export const symbolOfBit = (bit: number): number => (bit << 1) | 1;

/** One stretch of a transmitter being on, as symbols in time. */
export class Transmission {
  end = Infinity;
  private count = 0;
  /** It grows to HISTORY. A typed array of that size would cost more to make than a short packet does to send. */
  private readonly symbols: number[] = [];

  constructor(
    readonly sender: string,
    readonly emission: Emission,
    readonly start: number,
  ) {}

  append(symbol: number): void {
    this.symbols[this.count++ % HISTORY] = symbol;
  }

  symbolAt(time: number): number {
    return this.symbols[Math.floor((time - this.start) / this.emission.symbolTime) % HISTORY] ?? 0;
  }
}
