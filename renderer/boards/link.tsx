import type { ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import { CHIPS } from '../../core/radio/chips';
import { useBoards } from '../api/queries';
import { Store, useStore } from '../store';
import { SelectField } from '../ui/fields';
import { boardOptions } from './selection';

/** Every tab works with the same two. */
export const pickedLink = new Store({ sender: '', receiver: '' });

interface Link {
  sender: BoardState | undefined;
  receiver: BoardState | undefined;
  senderField: ReactNode;
  receiverField: ReactNode;
  /** Says what to do when an end has no board. */
  lack: ReactNode;
}

/** The choice of a board that sends and one that receives. Without `together`, a lone board may be either. */
export function useLink(together: boolean): Link {
  const boards = useBoards();
  const picked = useStore(pickedLink);
  const sender = boards.find(({ id }) => id === picked.sender) ?? boards.at(0);
  const listeners = boards.filter(
    (board) => !(together && board === sender) && (!board.chip || CHIPS[board.chip].receives),
  );
  const receiver =
    listeners.find(({ id }) => id === picked.receiver) ??
    listeners.find((board) => board !== sender) ??
    listeners.at(0);
  const field = (
    label: string,
    end: keyof typeof picked,
    board: BoardState | undefined,
    among: BoardState[],
  ): ReactNode => (
    <SelectField
      label={label}
      value={board?.id ?? null}
      options={boardOptions(among)}
      otherwise="None"
      onChange={(id) => pickedLink.patch({ [end]: id })}
    />
  );
  return {
    sender,
    receiver,
    senderField: field('Sender', 'sender', sender, boards),
    receiverField: field('Receiver', 'receiver', receiver, listeners),
    lack: !receiver && (
      <p className="muted">
        {!sender
          ? 'Add a board, or plug one in.'
          : together
            ? 'Add a second board that can receive.'
            : 'To receive, add a board that can.'}
      </p>
    ),
  };
}
