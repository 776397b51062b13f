import { type Signal, SIGNALS, type TraceSink } from './events';

/** A few milliseconds of work for an export. */
export const BATCH = 2000;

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

  /** What is recorded later does not change it. */
  private copy(): EventRing {
    const ring = new EventRing(this.capacity);
    Object.assign(ring, { dropped: this.dropped, length: this.length });
    for (const name of ['times', 'signals', 'values'] as const) ring[name].set(this[name]);
    for (const [signal, value] of this.before) ring.before.set(signal, value);
    return ring;
  }

  /** Oldest first, beginning with every signal's level. */
  replay(sink: TraceSink, until = Infinity, first = 0, count = Infinity): void {
    if (first === 0) for (const [signal, value] of this.before) sink(this.start, signal, value);
    for (let index = first; index < Math.min(this.length, first + count); index++) {
      const slot = (this.dropped + index) % this.capacity;
      if (this.times[slot] > until) return;
      sink(this.times[slot], SIGNALS[this.signals[slot]], this.values[slot]);
    }
  }

  /** Replays a copy, and pauses after each batch. */
  *replayInBatches(sink: TraceSink): Generator<void, void> {
    const ring = this.copy();
    for (let first = 0; first < ring.length; first += BATCH) yield ring.replay(sink, Infinity, first, BATCH);
  }
}
