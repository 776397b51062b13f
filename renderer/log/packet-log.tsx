import { Pause } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { LogState } from '../../core/api/state';
import type { PacketFilter } from '../../core/log/packets';
import { formatCount } from '../../core/units/format';
import { send } from '../api/bridge';
import { useAppState, useBoards } from '../api/queries';
import { Store, useStore } from '../store';
import { IconButton } from '../ui/buttons';
import { Select } from '../ui/fields';
import { Notice } from '../ui/notice';
import { PacketList } from './packet-list';
import { Recordings } from './recordings';

const KINDS = [
  ['', 'All kinds'],
  ['tx', 'Sent'],
  ['rx', 'Received'],
  ['air', 'On the air'],
  ['bad', 'Bad CRC'],
] as const;

/** Pausing holds only the list. The recording goes on. */
const pausedAt = new Store<LogState | null>(null);

function usePausedCount(log: LogState | undefined): number | null {
  const paused = useStore(pausedAt);
  return paused && paused.generation === log?.generation ? paused.rows : null;
}

function Filters({ log }: { log: LogState }): ReactNode {
  const boards = useBoards();
  const [filter, setFilter] = useState(log.filter);
  const change = (changes: Partial<PacketFilter>): void => {
    setFilter({ ...filter, ...changes });
    send('filterLog', { ...filter, ...changes });
  };
  return (
    <>
      <Select
        aria-label="Board in the log"
        value={filter.board}
        otherwise={filter.board}
        options={[['', 'All boards'], ...boards.map(({ id }) => [id, id] as const)]}
        onChange={(board) => change({ board })}
      />
      <Select<PacketFilter['kind']>
        aria-label="Kind of packet"
        value={filter.kind}
        options={KINDS}
        onChange={(kind) => change({ kind })}
      />
      <input
        type="search"
        className="grow"
        aria-label="Search the payloads"
        placeholder="Search for text or hex"
        maxLength={1000}
        value={filter.search}
        onChange={(event) => change({ search: event.target.value })}
      />
    </>
  );
}

export function PacketTools(): ReactNode {
  const log = useAppState((state) => state.log);
  const paused = usePausedCount(log) !== null;
  if (!log) return null;
  return (
    <>
      <span className="muted">
        {formatCount(log.rows)} {log.rows === 1 ? 'packet' : 'packets'}
        {log.searching && ' so far'}
      </span>
      <IconButton
        label="Pause"
        icon={Pause}
        title="Pause the list; recording goes on"
        aria-pressed={paused}
        onClick={() => pausedAt.set(paused ? null : log)}
      />
      <button
        className="quiet"
        title="Start a new recording; this one stays in the list"
        onClick={() => send('clearLog', {})}
      >
        Clear
      </button>
    </>
  );
}

export function PacketLog(): ReactNode {
  const log = useAppState((state) => state.log);
  const pausedCount = usePausedCount(log);
  if (!log) return null;
  const { generation, damaged, problem, filter } = log;
  const count = Math.min(pausedCount ?? Infinity, log.rows);
  return (
    <>
      <div className="row log-tools">
        <Filters log={log} />
        <Recordings log={log} />
      </div>
      {problem && <Notice level="error">{problem}</Notice>}
      {damaged > 0 && (
        <Notice level="warning">Damaged lines that were skipped: {formatCount(damaged)}.</Notice>
      )}
      {count ? (
        <PacketList key={generation} log={log} count={count} />
      ) : (
        <p className="empty">
          {Object.values(filter).some(Boolean)
            ? 'No packet matches.'
            : 'Packets that the boards send and receive appear here.'}
        </p>
      )}
    </>
  );
}
