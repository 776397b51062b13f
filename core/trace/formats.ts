import { listingPieces } from './listing';
import { sigrokPieces } from './sigrok';
import type { Trace } from './trace';
import { vcdPieces } from './vcd';

/** Each is also its file's ending. */
export const TRACE_FORMATS = ['sigrok.vcd', 'vcd', 'txt'] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

const WRITERS = { 'sigrok.vcd': sigrokPieces, vcd: vcdPieces, txt: listingPieces };

export function traceFormatOf(path: string): TraceFormat | undefined {
  return TRACE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

/** The file in pieces, as far as the trace went when the first was asked for. */
export function tracePieces(trace: Trace, format: TraceFormat): Generator<string, void> {
  return WRITERS[format](trace);
}

export function formatTrace(trace: Trace, format: TraceFormat): string {
  return [...tracePieces(trace, format)].join('');
}
