import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Handlers } from '../../core/api/contract';
import { InputError } from '../../core/common/errors';
import { tracePieces } from '../../core/trace/formats';
import { timelineOf } from '../../core/trace/timeline';
import type { Trace } from '../../core/trace/trace';
import { TraceRecorder } from '../emulation/trace-recorder';
import type { BoardList } from './board-list';

type TraceCalls = Pick<
  Handlers,
  'recordTrace' | 'getTrace' | 'getTraceLines' | 'findTraceLine' | 'getTimeline' | 'exportTrace'
>;

export function traceCalls(boards: BoardList): TraceCalls {
  const traceOf = (board: string): Trace => {
    const { recorder } = boards.get(board);
    if (recorder) return recorder.trace;
    throw new InputError(`Board ${board} has no trace.`, 'Record one first.');
  };
  return {
    recordTrace: ({ board, on }) => {
      const entry = boards.get(board);
      if (!entry.emulated)
        throw new InputError(
          `Board ${board} is ${entry.driver.port.emulated ? 'emulated by another program' : 'a real one'}.`,
          'Trace an emulated board that was added here.',
        );
      entry.recorder?.stop();
      if (on) entry.recorder = new TraceRecorder(entry.hardware);
    },
    getTrace: ({ board }) => {
      const { recorder } = boards.get(board);
      return recorder && { ...recorder.trace.summary, recording: recorder.recording };
    },
    getTraceLines: ({ board, first, count }) => {
      const trace = traceOf(board);
      return { first: Math.max(first, trace.summary.firstLine), lines: trace.lines(first, count) };
    },
    findTraceLine: ({ board, time }) => traceOf(board).lineAt(time),
    getTimeline: ({ board, columns, ...period }) => timelineOf(traceOf(board), period, columns),
    exportTrace: async ({ board, format }) => {
      let text = '';
      for (const piece of tracePieces(traceOf(board), format)) {
        text += piece;
        // The boards run in this thread.
        await nextTurn();
      }
      return text;
    },
  };
}
