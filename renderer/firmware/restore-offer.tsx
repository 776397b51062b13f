import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import { exampleWithId } from '../../core/examples';
import { hex } from '../../core/format';
import { useBoards, useCall } from '../api/queries';
import { currentTab } from '../app/navigation';
import { useStore } from '../store';
import { ErrorNotice, Notice } from '../ui/notice';
import { STUDIO_IMAGE } from './choice';

function Offer({ board: { id, firmware, task }, quiet }: { board: BoardState; quiet: boolean }): ReactNode {
  const load = useCall('loadFirmware');
  const [declinedId, setDeclinedId] = useState<number | null>(null);
  if (firmware?.kind === 'studio' && declinedId !== null) setDeclinedId(null);
  if (load.isPending) return <Notice level="info">Loading the studio firmware on board {id}…</Notice>;
  if (quiet || !firmware || firmware.kind === 'studio' || task || declinedId === firmware.id) return null;
  const instead = {
    bootloader: 'waits in its bootloader',
    factory: "runs TI's factory firmware",
    other: `runs ${exampleWithId(firmware.id)?.title ?? `other firmware (ID ${hex(firmware.id, 4)})`}`,
  };
  return (
    <>
      <Notice level="warning">
        <div className="row">
          <span className="grow">
            Board {id} {instead[firmware.kind]}. {firmware.kind === 'factory' ? 'Packets' : 'Registers'} and
            PER tests need the studio firmware.
          </span>
          <button onClick={() => load.mutate({ board: id, image: STUDIO_IMAGE })}>
            {firmware.kind === 'factory' ? 'Load the studio firmware' : 'Put the studio firmware back'}
          </button>
          <button onClick={() => setDeclinedId(firmware.id)}>Not now</button>
        </div>
      </Notice>
      <ErrorNotice error={load.error} />
    </>
  );
}

/** For each board that has lost the studio firmware, an offer to load it again. */
export function RestoreOffers(): ReactNode {
  // In the gallery, another firmware is the whole point.
  const inGallery = useStore(currentTab) === 'Examples';
  return useBoards().map((board) => <Offer key={board.id} board={board} quiet={inGallery} />);
}
