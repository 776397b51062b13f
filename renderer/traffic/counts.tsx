import { type ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import type { TrafficCounts } from '../../core/jobs/traffic';
import { formatCount } from '../../core/units/format';
import { Diagnosis, DroppedReports } from '../per/diagnosis';
import { Figures } from '../ui/figures';

const SHOWN = {
  Sending: { sent: 'Sent', fifoErrors: 'FIFO underflows' },
  Receiving: { received: 'Received', crcErrors: 'CRC errors', fifoErrors: 'FIFO overflows' },
} satisfies Record<string, Partial<Record<keyof TrafficCounts, string>>>;

export function Counts({
  title,
  board,
  isCurrent,
  children,
}: {
  title: keyof typeof SHOWN;
  board: BoardState | undefined;
  /** Whether the board's counts are of this job, and no later one has begun. */
  isCurrent: boolean;
  children: ReactNode;
}): ReactNode {
  const counts = isCurrent ? board?.traffic : null;
  return (
    <section className="card" aria-label={title}>
      <div className="row">
        <h2 className="grow">
          {title}
          {board && `, board ${board.id}`}
        </h2>
        {board?.emulated && <span className="tag">emulated</span>}
      </div>
      <Figures
        figures={Object.entries(SHOWN[title]).map(([key, name]) => [
          name,
          counts ? formatCount(counts[key as 'sent']) : '–',
        ])}
      />
      {title === 'Receiving' && Boolean(counts?.crcErrors) && (
        <p className="muted small">Noise that looks like the sync word counts as a CRC error too.</p>
      )}
      <DroppedReports count={counts?.droppedReports ?? 0} />
      {title === 'Receiving' && counts && <Diagnosis {...counts} />}
      {children}
    </section>
  );
}
