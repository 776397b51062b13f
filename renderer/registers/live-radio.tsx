import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { call } from '../api/bridge';
import { currentTab } from '../app/navigation';
import { useSelectedBoard } from '../boards/selection';
import { useEdit } from '../settings/editor';
import { useStore } from '../store';
import { CheckField } from '../ui/fields';
import { ErrorNotice } from '../ui/notice';
import { Commands } from './radio-commands';
import { StatusTable } from './status-table';

const REFRESH_MS = 400;

/** The side of the radio that settings do not cover. The table also serves as a reference without a board. */
export function LiveRadio({ search }: { search: string }): ReactNode {
  const { config } = useEdit();
  const board = useSelectedBoard();
  const [watching, setWatching] = useState(true);
  const visible = useStore(currentTab) === 'Registers';
  const reachable =
    board?.firmware?.kind === 'studio' ||
    board?.firmware?.kind === 'factory' ||
    board?.firmware?.kind === 'bridge';
  const chip = board?.chip ?? config.chip;
  const status = useQuery({
    queryKey: ['status', board?.id],
    queryFn: () => call('readStatus', { board: board!.id }),
    enabled: reachable && board.chip !== null && watching && visible,
    refetchInterval: REFRESH_MS,
  });
  return (
    <>
      {reachable ? (
        <Commands key={board.id} board={{ ...board, chip }} />
      ) : (
        <p className="muted">Select a board with the studio firmware or the bridge to see live values.</p>
      )}
      {reachable && (
        <CheckField
          label="Keep reading the status (each read wakes a sleeping radio)"
          checked={watching}
          onChange={setWatching}
        />
      )}
      {reachable && !watching && status.data && (
        <p className="muted">As read at {new Date(status.dataUpdatedAt).toLocaleTimeString('en-GB')}.</p>
      )}
      <ErrorNotice error={reachable && status.error} />
      <StatusTable chip={chip} status={(reachable && !status.error && status.data) || {}} search={search} />
    </>
  );
}
