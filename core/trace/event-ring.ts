import { type Signal, SIGNALS, type TraceSink } from './events';

/** The newest events, at eleven bytes each. */
export class EventRing {
  dropped = 0;
  length = 0;
  private readonly times: Float64Array;
  private readonly signals: Uint8Array;
  private readonly values: Uint16Array;
  /** The levels that the dropped events left behind. A signal may not have changed since. */
  private readonly before = new Map<Signal, number>();

  constructor(private readonly capacity: number) {
    this.times = new Float64Array(capacity);
    this.signals = new Uint8Array(capacity);
    this.values = new Uint16Array(capacity);
  }

  /** The time of the oldest event that is kept. */
  get start(): number {
    return this.times[this.dropped % this.capacity];
  }

  add(time: number, signal: Signal, value: number): void {
    const slot = (this.dropped + this.length) % this.capacity;
    if (this.length < this.capacity) this.length++;
    else {
      const oldest = SIGNALS[this.signals[slot]];
      if (oldest !== 'spi') this.before.set(oldest, this.values[slot]);
      this.dropped++;
    }
    this.times[slot] = time;
    this.signals[slot] = SIGNALS.indexOf(signal);
    this.values[slot] = value;
  }

  /** Oldest first, beginning with every signal's level. */
  replay(sink: TraceSink, until = Infinity): void {
    for (const [signal, value] of this.before) sink(this.start, signal, value);
    for (let index = 0; index < this.length; index++) {
      const slot = (this.dropped + index) % this.capacity;
      if (this.times[slot] > until) return;
      sink(this.times[slot], SIGNALS[this.signals[slot]], this.values[slot]);
    }
  }
}
