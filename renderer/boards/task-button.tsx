import { Play, Square } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { BoardState, Task } from '../../core/api/state';
import { send } from '../api/bridge';
import { useBoards } from '../api/queries';
import { ActionButton } from '../ui/buttons';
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

  const taken = needs.find((board) => board?.task);
  const Icon = busy ? Square : Play;
  // An error is about the boards as they were, and goes when one of them is changed or loaded.
  const boards = needs.map((board) => `${board?.id} ${board?.loads}`).join();
  const [startedOn, setStartedOn] = useState(boards);
  // Starting and stopping are one element, so that the focus stays on it.
  return (
    <>
      <ErrorNotice error={!busy && startedOn === boards && error} />
      <ActionButton
        className="primary"
        data-stops={busy && ''}
        disabled={!busy && needs.some((board) => !board || board.task)}
        title={!busy && taken ? `Board ${taken.id} is busy: ${taken.task}.` : undefined}
        onClick={() => {
          if (busy) return send('cancelTask', { board: busy.id });
          setStartedOn(boards);
          onStart();
        }}
      >
        <Icon aria-hidden /> {busy ? stop : start}
      </ActionButton>
    </>
  );
}
