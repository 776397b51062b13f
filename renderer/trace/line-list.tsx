import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent } from 'react';
import type { TraceState } from '../../core/api/state';
import { formatCount } from '../../core/format';
import { clamp } from '../../core/numbers';
import type { TraceLine } from '../../core/trace/decoder';
import { formatTraceTime, withCount } from '../../core/trace/listing';
import { call } from '../api/bridge';
import { useRowWindow } from '../log/row-window';
import { move, usePlace } from './place';
import { useLines } from './queries';
import { centredOn } from './viewport';

const HEADINGS = ['Seconds', 'Event', 'Status byte'];

export function LineList({ board, trace }: { board: string; trace: TraceState }): ReactNode {
  const { firstLine, lines: count } = trace;
  const { scroller, height, first, visible, onScroll, reveal } = useRowWindow(count);
  const shown = useLines(board, trace, firstLine + first, visible);
  const selected = usePlace(board).line;

  // The timeline selects lines too.
  const revealLine = useEffectEvent((line: number) => reveal(Math.max(0, line - firstLine)));
  useEffect(() => {
    if (selected !== null && visible > 0) revealLine(selected);
  }, [selected, visible]);

  const goTo = ({ time, end }: TraceLine, line: number): void =>
    move(board, ({ viewport }) => ({
      line,
      cursor: time,
      viewport: centredOn(viewport, trace, { from: time, to: end }),
    }));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') move(board, () => ({ line: null, cursor: null }));
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -visible, PageDown: visible, Home: -count, End: count }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    const line = clamp(
      (selected ?? firstLine + first - Math.sign(step)) + step,
      firstLine,
      firstLine + count - 1,
    );
    move(board, () => ({ line }));
    call('getTraceLines', { board, first: line, count: 1 }).then(
      ({ first: found, lines }) => lines[0] && goTo(lines[0], found),
      () => {},
    );
  };
  return (
    <div className="trace-lines mono" role="table" aria-label="Decoded trace" aria-rowcount={count + 1}>
      <div className="trace-line muted" role="row">
        {HEADINGS.map((heading) => (
          <span key={heading} role="columnheader">
            {heading}
          </span>
        ))}
      </div>
      <div
        ref={scroller}
        className="scroller"
        role="rowgroup"
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div style={{ height }}>
          <div className="in-view">
            {shown.lines.map((line, row) => (
              <div
                key={row}
                className={`trace-line ${line.kind} ${line.trouble ? 'bad' : ''}`}
                role="row"
                title={`${withCount(line)}\n${line.status}`.trim()}
                aria-rowindex={shown.first - firstLine + row + 2}
                aria-current={shown.first + row === selected}
                onPointerDown={() => goTo(line, shown.first + row)}
              >
                <span role="cell">{formatTraceTime(line.time)}</span>
                <span role="cell">
                  {line.count > 1 && <b className="tag">×{formatCount(line.count)}</b>}
                  {line.text}
                </span>
                <span role="cell" className="muted">
                  {line.status}
                </span>
              </div>
            ))}
          </div>
        </div>
      </div>
    </div>
  );
}
