import './boards.css';
import { Stethoscope, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import { firmwareTitle } from '../../core/boards/board';
import { DEFAULT_CRYSTAL_HZ } from '../../core/radio/config';
import { formatHz } from '../../core/units/format';
import { send } from '../api/bridge';
import { useBoards, useSwitchedOff } from '../api/queries';
import { IconButton } from '../ui/buttons';
import { showDoctor } from './doctor-dialog';
import { selectedBoardId, useSelectedBoard } from './selection';

function statusOf({ task, firmware, program, arduino, problem }: BoardState, off: boolean): string {
  if (task) return `${task}…`;
  if (off) return 'switched off';
  if (firmware || program) return program ?? firmwareTitle(firmware!);
  return !arduino ? 'not on USB' : problem ? 'not connected' : 'connecting…';
}

function BoardItem({ board, selected }: { board: BoardState; selected: boolean }): ReactNode {
  const {
    id,
    chip,
    emulated,
    builtIn,
    firmware,
    task,
    problem,
    arduino,
    crystalHz = DEFAULT_CRYSTAL_HZ,
  } = board;
  const off = useSwitchedOff(id);
  const ours = firmware?.kind === 'studio' || (firmware?.kind === 'bridge' && chip && !problem);
  const health = !firmware ? 'absent' : ours ? 'ready' : 'foreign';
  const ailing = arduino
    ? !builtIn && Boolean(problem || (firmware && !chip))
    : !firmware || !chip || firmware.kind === 'bootloader';
  return (
    <li className={selected ? 'selected' : ''}>
      <button className="pick" aria-pressed={selected} onClick={() => selectedBoardId.set(id)}>
        <span className={`dot ${health}`} />
        <span>
          <span className="unseen">Board </span>
          <strong>{id}</strong> {chip}{' '}
          {emulated && (
            <span className="tag" title="Emulated">
              emu
            </span>
          )}
        </span>
        <span className="muted status">
          {arduino && 'Arduino, '}
          {statusOf(board, off)}
          {board.crystalErrorPpm !== undefined && `, corrected for ${board.crystalErrorPpm} ppm`}
          {crystalHz !== DEFAULT_CRYSTAL_HZ && `, ${formatHz(crystalHz)} crystal`}
        </span>
      </button>
      {(builtIn || arduino) && (
        <IconButton
          className="quiet remove"
          label={builtIn ? `Remove board ${id}` : `Disconnect and forget ${id}`}
          icon={X}
          disabled={task !== null}
          onClick={() => send('removeBoard', { board: id })}
        />
      )}
      {/* It stays during its own check, so that the focus can return to it. */}
      {(!task || task === 'being examined') && ailing && (
        <button className="quiet examine" onClick={() => showDoctor(id)}>
          <Stethoscope aria-hidden /> What is wrong?
        </button>
      )}
    </li>
  );
}

export function BoardList(): ReactNode {
  const selected = useSelectedBoard();
  return (
    <ul className="boards" aria-label="Boards">
      {useBoards().map((board) => (
        <BoardItem key={board.id} board={board} selected={board.id === selected?.id} />
      ))}
    </ul>
  );
}
