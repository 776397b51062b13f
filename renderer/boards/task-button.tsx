import { Play, Square } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import type { BoardState, Task } from '../../core/api/state';
import { send } from '../api/bridge';
import { useAppState, useBoards } from '../api/queries';
import { useEdit } from '../settings/editor';
import { ActionButton } from '../ui/buttons';
import { OptionChanges, useWhileTrue } from '../ui/fresh';
import { ErrorNotice } from '../ui/notice';
import { unlessTesting } from './tester-guard';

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
  // An error is about the boards and the choices as they were, and goes when one of those changes.
  const [absentAtStart, setAbsentAtStart] = useState<(string | undefined)[]>([]);
  const boards = needs.map((board) => [
    board?.id,
    board?.loads,
    absentAtStart.includes(board?.id) && !board?.firmware,
  ]);
  const about = [use(OptionChanges), useEdit().config, useAppState((state) => state.air), boards.join()];
  const standing = useWhileTrue(error, about);
  // Starting and stopping are one element, so that the focus stays on it.
  return (
    <>
      <ErrorNotice error={!busy && standing} />
      <ActionButton
        className="primary"
        data-stops={busy && ''}
        disabled={!busy && needs.some((board) => !board || board.task)}
        title={!busy && taken ? `Board ${taken.id} is busy: ${taken.task}.` : undefined}
        onClick={() => {
          if (busy) return send('cancelTask', { board: busy.id });
          setAbsentAtStart(needs.filter((board) => !board?.firmware).map((board) => board?.id));
          unlessTesting(needs, onStart);
        }}
      >
        <Icon aria-hidden /> {busy ? stop : start}
      </ActionButton>
    </>
  );
}

/** Presses the tab's first start button, with all its checks. */
export function AgainButton(): ReactNode {
  const isBusy = useBoards().some(({ task }) => task === 'PER test' || task === 'sweep');
  return (
    <ActionButton
      disabled={isBusy}
      onClick={({ currentTarget }) =>
        currentTarget.closest('.workspace')!.querySelector<HTMLElement>('.actions .primary')!.click()
      }
    >
      Run again
    </ActionButton>
  );
}
