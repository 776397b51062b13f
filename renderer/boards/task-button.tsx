import { Play, Square } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BoardState, Task } from '../../core/api/state';
import { send } from '../api/bridge';
import { useBoards } from '../api/queries';
import { ErrorNotice } from '../ui/notice';

interface TaskButtonProps {
  start: string;
  stop: string;
  tasks: Task[];
  /** All of them must be there, and free. */
  needs: (BoardState | undefined)[];
  error: unknown;
  onStart(): void;
}

/** Starts a task, or stops it on whichever board it runs, even one that is no longer chosen. */
export function TaskButton({ start, stop, tasks, needs, error, onStart }: TaskButtonProps): ReactNode {
  const busy = useBoards().find(({ task }) => task && tasks.includes(task));
  if (busy) {
    return (
      <button className="primary" data-stops onClick={() => send('cancelTask', { board: busy.id })}>
        <Square aria-hidden /> {stop}
      </button>
    );
  }
  const taken = needs.find((board) => board?.task);
  return (
    <>
      <ErrorNotice error={error} />
      <button
        className="primary"
        disabled={needs.some((board) => !board || board.task)}
        title={taken && `Board ${taken.id} is busy: ${taken.task}.`}
        onClick={onStart}
      >
        <Play aria-hidden /> {start}
      </button>
    </>
  );
}
