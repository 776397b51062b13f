import { formatListing } from './listing';
import type { Trace } from './trace';
import { formatVcd } from './vcd';

/** Each is also its file's extension. */
export const TRACE_FORMATS = ['vcd', 'txt'] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

export function traceFormatOf(path: string): TraceFormat | undefined {
  return TRACE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

export function formatTrace(trace: Trace, format: TraceFormat): string {
  return format === 'vcd' ? formatVcd(trace) : formatListing(trace);
}
