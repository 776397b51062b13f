/** A stretch of a trace, with no more detail than a picture of it has columns. */
import { type Entry, lineOf } from './decoder';
import { type Signal, SIGNALS } from './events';
import { withCount } from './listing';
import type { Trace } from './trace';

export interface Period {
  from: number;
  to: number;
}

/** `low` and `high` differ where changes are too close to tell apart. */
export interface Span extends Period {
  low: number;
  high: number;
}

/** Accesses that are too close to tell apart share one, without a label. */
export interface AccessSpan extends Period {
  label: string;
}

export type LevelSignal = Exclude<Signal, 'spi'>;

export interface Timeline {
  spi: AccessSpan[];
  levels: Record<LevelSignal, Span[]>;
}

const MAX_LABEL = 200;

class Lane {
  readonly spans: Span[] = [];
  private since = Infinity;
  private value = 0;

  constructor(
    private readonly from: number,
    private readonly grain: number,
  ) {}

  change(time: number, value: number): void {
    this.holdUntil(time);
    this.since = time;
    this.value = value;
  }

  holdUntil(end: number): void {
    const { spans, grain, value } = this;
    const start = Math.max(this.since, this.from);
    if (end < start) return;
    const last = spans.at(-1);
    if (last && end - start < grain && last.to - last.from < grain) {
      last.to = end;
      last.low = Math.min(last.low, value);
      last.high = Math.max(last.high, value);
    } else spans.push({ from: start, to: end, low: value, high: value });
  }
}

function levelSpans(trace: Trace, { from, to }: Period, grain: number): Timeline['levels'] {
  const lanes = new Map<Signal, Lane>(
    SIGNALS.filter((signal) => signal !== 'spi').map((signal) => [signal, new Lane(from, grain)]),
  );
  trace.events.replay((time, signal, value) => lanes.get(signal)?.change(time, value), to);
  for (const lane of lanes.values()) lane.holdUntil(Math.min(to, trace.summary.to));
  return Object.fromEntries([...lanes].map(([signal, { spans }]) => [signal, spans])) as Timeline['levels'];
}

function accessSpans(trace: Trace, { from, to }: Period, grain: number): AccessSpan[] {
  const groups: (Period & { only: Entry | null })[] = [];
  for (const entry of trace.entries()) {
    if (entry.time > to) break;
    if (entry.end < from || 'signal' in entry) continue;
    const last = groups.at(-1);
    if (last && entry.end - last.from < 2 * grain) {
      last.to = entry.end;
      last.only = null;
    } else groups.push({ from: entry.time, to: entry.end, only: entry });
  }
  return groups.map(({ only, ...period }) => ({
    ...period,
    label: only ? withCount(lineOf(only)).slice(0, MAX_LABEL) : '',
  }));
}

export function timelineOf(trace: Trace, period: Period, columns: number): Timeline {
  const grain = (period.to - period.from) / columns;
  return { spi: accessSpans(trace, period, grain), levels: levelSpans(trace, period, grain) };
}
