import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ArrowDown } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { LogState } from '../../core/api/state';
import type { LoggedPacket } from '../../core/boards/board';
import type { PacketRow } from '../../core/log/packet-rows';
import { payloadHex, payloadText } from '../../core/log/packets';
import { formatCount, formatDbm } from '../../core/units/format';
import { call } from '../api/bridge';
import { type ListRow, LongList } from '../ui/long-list';
import { useRowWindow } from '../ui/row-window';
import { PacketDetail } from './packet-detail';

const HEADINGS = ['Time', 'From', 'Heard by', 'MHz', 'Bytes', 'RSSI', 'LQI', 'CRC', 'Payload', 'Text'];
/** A receiver's record may yet join one of the last rows. */
const UNSETTLED_ROWS = 500;

const nameOf = ({ board, emulated }: LoggedPacket): string => (emulated ? `${board} (emu)` : board);

function listRow({ sent, heard, tuning }: PacketRow): ListRow {
  const reception = heard.find(({ crcOk }) => crcOk === false) ?? heard.at(0);
  const { rssiDbm = null, lqi = null, crcOk = null } = reception ?? {};
  const packet = reception ?? sent!;
  const cells = [
    `${(sent ?? packet).seconds.toFixed(4)} s`,
    sent ? nameOf(sent) : '?',
    heard.map((each) => (sent ? each.board : nameOf(each))).join(', ') || '–',
    tuning ? (tuning.frequencyHz / 1e6).toFixed(3) : '?',
    String(packet.payload.length / 2),
    rssiDbm === null ? '' : formatDbm(rssiDbm),
    String(lqi ?? ''),
    crcOk === null ? '' : crcOk ? 'OK' : 'Bad',
    payloadHex(packet),
    payloadText(packet),
  ];
  return { cells, className: crcOk === false ? 'bad' : '' };
}

/** Only the rows in view are fetched; the rest stay on disk. */
function useRows(log: LogState, first: number, count: number): { first: number; rows: PacketRow[] } {
  const records = count && first + count > log.rows - UNSETTLED_ROWS ? log.count : 0;
  const { data } = useQuery({
    queryKey: ['packets', log.generation, first, count, records],
    queryFn: async () => ({ first, rows: count ? await call('getPacketRows', { first, count }) : [] }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return data ?? { first, rows: [] };
}

export function PacketList({ log, count }: { log: LogState; count: number }): ReactNode {
  const view = useRowWindow(count);
  const shown = useRows(log, view.first, view.visible);
  const [selected, setSelected] = useState<number | null>(null);
  const [detail] = useRows(log, selected ?? 0, selected === null ? 0 : 1).rows;
  return (
    <div className="log-body mono">
      <LongList
        label="Packet log"
        className="packets"
        headings={HEADINGS}
        view={view}
        rows={shown.rows.map(listRow)}
        firstRow={shown.first}
        selected={selected}
        onSelect={(index) => {
          setSelected(index);
          if (index !== null) view.reveal(index);
        }}
      />
      {view.below > 0 && (
        <button
          className="newest"
          onClick={() => {
            setSelected(null);
            view.follow();
          }}
        >
          <ArrowDown aria-hidden /> {formatCount(view.below)} newer
        </button>
      )}
      {selected !== null && detail && <PacketDetail row={detail} onClose={() => setSelected(null)} />}
    </div>
  );
}
