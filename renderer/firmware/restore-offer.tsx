import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import type { FirmwareIdentity } from '../../core/boards/board';
import { FACTORY_CAVEAT } from '../../core/boards/doctor';
import { exampleWithId } from '../../core/firmware/examples';
import { hex } from '../../core/units/format';
import { call } from '../api/bridge';
import { useBoards } from '../api/queries';
import { currentTab } from '../app/navigation';
import { BridgeOffers } from '../arduino/bridge-offer';
import { useStore } from '../store';
import { Dismissible, ErrorNotice, Notice } from '../ui/notice';
import { STUDIO_IMAGE } from './choice';

const FACTORY_LIMITS = `Packets and tests work, at this computer's pace; packets longer than the 64-byte FIFO need a low rate, and the stand-alone tester needs the studio firmware. ${FACTORY_CAVEAT}`;

function situation({ id, kind }: FirmwareIdentity, several: boolean): string {
  if (kind === 'bootloader') return several ? 'wait in their bootloaders' : 'waits in its bootloader';
  const name =
    kind === 'factory'
      ? "TI's factory firmware"
      : (exampleWithId(id)?.title ?? `other firmware (ID ${hex(id, 4)})`);
  return `${several ? 'run' : 'runs'} ${name}`;
}

const listed = (ids: string[]): string =>
  ids.length > 1 ? `Boards ${ids.slice(0, -1).join(', ')} and ${ids.at(-1)}` : `Board ${ids[0]}`;

/** A new load is a new question. */
const stateOf = ({ id, loads }: BoardState): string => `${id} ${loads}`;

/** Emulated boards with the same firmware share an offer. A real board is written to only on its own. */
function grouped(boards: BoardState[]): BoardState[][] {
  const keyOf = ({ id, builtIn, firmware }: BoardState): string =>
    builtIn ? `${firmware!.kind} ${firmware!.id}` : id;
  return [...new Set(boards.map(keyOf))].map((key) => boards.filter((board) => keyOf(board) === key));
}

/** For the boards that lack the studio firmware, an offer to load it. */
export function RestoreOffers(): ReactNode {
  const [declined, setDeclined] = useState<string[]>([]);
  const load = useMutation({
    mutationFn: (boards: string[]) =>
      Promise.all(boards.map((board) => call('loadFirmware', { board, image: STUDIO_IMAGE }))),
  });
  const lacking = useBoards().filter(
    (board) =>
      !board.arduino &&
      board.firmware &&
      board.firmware.kind !== 'studio' &&
      !board.task &&
      !declined.includes(stateOf(board)),
  );
  // On these tabs, other firmware is the whole point.
  if (['Firmware', 'Examples'].includes(useStore(currentTab))) return null;

  const offer = (boards: BoardState[]): ReactNode => {
    const ids = boards.map(({ id }) => id);
    const firmware = boards[0].firmware!;
    const factory = firmware.kind === 'factory';
    return (
      <Notice key={ids[0]} level={factory ? 'info' : 'warning'}>
        <div className="row wrap">
          <span className="grow text">
            {listed(ids)} {situation(firmware, ids.length > 1)}.{' '}
            {factory ? FACTORY_LIMITS : 'Registers and PER tests need the studio firmware.'}
          </span>
          <button onClick={() => load.mutate(ids)}>
            {factory ? 'Load the studio firmware' : 'Put the studio firmware back'}
          </button>
          <button onClick={() => setDeclined([...declined, ...boards.map(stateOf)])}>Not now</button>
        </div>
      </Notice>
    );
  };
  return (
    <>
      <BridgeOffers />
      {grouped(lacking).map(offer)}
      {load.isPending && <Notice level="info">{listed(load.variables)}: loading the studio firmware…</Notice>}
      {load.isError && (
        <Dismissible onDismiss={load.reset}>
          <ErrorNotice error={load.error} />
        </Dismissible>
      )}
    </>
  );
}
