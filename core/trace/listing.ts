import { formatCount } from '../units/format';
import { lineOf, type TraceLine } from './decoder';
import { BATCH } from './event-ring';
import type { Trace } from './trace';

export const formatTraceTime = (time: number): string => (time / 1e9).toFixed(6);

export function withCount({ text, count }: TraceLine): string {
  return count > 1 ? `${text} ×${formatCount(count)}` : text;
}

export function droppedNote(dropped: number): string {
  return `Older events dropped: ${formatCount(dropped)}.`;
}

export function* listingPieces(trace: Trace): Generator<string, void> {
  const { dropped } = trace.summary;
  const row = (time: string, status: string, text: string): string =>
    `${time.padStart(11)}  ${status.padEnd(22)}  ${text}\n`;
  const entries = trace.entries();
  yield (dropped ? `# ${droppedNote(dropped)}\n` : '') + row('Seconds', 'Status byte', 'Event');
  for (let first = 0; first < entries.length; first += BATCH) {
    const lines = entries.slice(first, first + BATCH).map(lineOf);
    yield lines.map((line) => row(formatTraceTime(line.time), line.status, withCount(line))).join('');
  }
}
