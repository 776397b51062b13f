import { Decoder, type Entry, lineOf, type TraceLine } from './decoder';
import { EventRing } from './event-ring';
import type { Signal } from './events';

const MAX_EVENTS = 500_000;
/** Removing entries moves all the others, so it is done in batches. */
const TRIM_BATCH = 4096;

export interface TraceSummary {
  from: number;
  to: number;
  events: number;
  dropped: number;
  /** Lines keep their numbers when older ones are dropped. */
  firstLine: number;
  lines: number;
}

/** A recording of one radio: its newest events, and what they mean. */
export class Trace {
  readonly events: EventRing;
  private end = 0;
  private readonly decoder = new Decoder();
  /** Entries that have been removed, and those that are about to be. */
  private removed = 0;
  private stale = 0;

  constructor(capacity = MAX_EVENTS) {
    this.events = new EventRing(capacity);
  }

  get summary(): TraceSummary {
    const { start, length, dropped } = this.events;
    const lines = this.decoder.entries.length - this.stale;
    return {
      from: start,
      to: this.end,
      events: length,
      dropped,
      firstLine: this.removed + this.stale,
      lines,
    };
  }

  add(time: number, signal: Signal, value: number): void {
    this.extendTo(time);
    this.events.add(this.end, signal, value);
    this.decoder.add(this.end, signal, value);
    const { entries } = this.decoder;
    while (this.stale < entries.length - 1 && entries[this.stale].end < this.events.start) this.stale++;
    if (this.stale < TRIM_BATCH) return;
    this.removed += entries.splice(0, this.stale).length;
    this.stale = 0;
  }

  /** Time passes without events too. */
  extendTo(time: number): void {
    this.end = Math.max(this.end, time);
  }

  entries(first = 0, count = Infinity): Entry[] {
    const index = Math.max(this.stale, first - this.removed);
    return this.decoder.entries.slice(index, index + count);
  }

  lines(first?: number, count?: number): TraceLine[] {
    return this.entries(first, count).map(lineOf);
  }

  /** The number of the last line that began by then, or else of the first. */
  lineAt(time: number): number {
    const index = this.decoder.entries.findLastIndex((entry) => entry.time <= time);
    return this.removed + Math.max(this.stale, index);
  }
}
