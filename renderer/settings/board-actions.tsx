import { Download, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCall } from '../api/queries';
import { useSelectedBoard } from '../boards/selection';
import { unlessTesting } from '../boards/tester-guard';
import { useStore } from '../store';
import { ActionButton } from '../ui/buttons';
import { useWhileTrue } from '../ui/fresh';
import { ErrorNotice, Notice } from '../ui/notice';
import { changeSettings, useEdit } from './editor';
import { seenOnBoard } from './on-board';

/** Moves the settings between the editor and the selected board. */
export function BoardActions(): ReactNode {
  const { config } = useEdit();
  const board = useSelectedBoard();
  const write = useCall('writeRadio', (readBack, input) => seenOnBoard.patch({ [input.board]: readBack }));
  const read = useCall('readRadio', (found, input) => {
    seenOnBoard.patch({ [input.board]: found });
    changeSettings(found);
  });
  const about = [config, board?.id, board?.loads, !board?.firmware];
  const errors = [useWhileTrue(write.error, about), useWhileTrue(read.error, about)];
  const seen = useStore(seenOnBoard)[board?.id ?? ''];
  if (!board) return <p className="muted">No board. The settings can still be edited and saved.</p>;

  const { id, task } = board;
  return (
    <>
      <ErrorNotice error={errors[0] ?? errors[1]} />
      {seen && write.data === seen && write.variables.config === config && (
        <Notice level="good">Written to {id} and read back.</Notice>
      )}
      {seen === config && read.data === seen && <Notice level="good">Read from {id}.</Notice>}
      <div className="row wrap board-actions">
        <ActionButton
          className="grow"
          disabled={task !== null}
          onClick={() => {
            write.reset();
            read.mutate({ board: id, crystalHz: board.crystalHz ?? config.crystalHz });
          }}
        >
          <Upload aria-hidden /> Read {board.builtIn ? id : 'board'}
        </ActionButton>
        <ActionButton
          className="primary grow"
          disabled={task !== null}
          onClick={() => {
            read.reset();
            unlessTesting([board], () => write.mutate({ board: id, config }));
          }}
        >
          <Download aria-hidden /> Write to {board.builtIn ? id : 'board'}
        </ActionButton>
      </div>
    </>
  );
}
