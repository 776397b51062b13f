import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { LoggedPacket } from '../../core/board';
import { formatDbm } from '../../core/format';
import { payloadHex, payloadText } from '../../core/log/packets';
import { clamp } from '../../core/numbers';
import { call } from '../api/bridge';
import { PacketBytes } from './packet-bytes';
import { useRowWindow } from './row-window';

const HEADINGS = ['Time', 'Board', 'Dir', 'Bytes', 'RSSI', 'LQI', 'CRC', 'Payload', 'Text'];

function cellsOf(packet: LoggedPacket): string[] {
  const { seconds, board, emulated, direction, payload, rssiDbm, lqi, crcOk } = packet;
  return [
    `${seconds.toFixed(4)} s`,
    emulated ? `${board} (emu)` : board,
    direction.toUpperCase(),
    String(payload.length / 2),
    rssiDbm === null ? '' : formatDbm(rssiDbm),
    String(lqi ?? ''),
    crcOk === null ? '' : crcOk ? 'OK' : 'Bad',
    payloadHex(packet),
    payloadText(packet),
  ];
}

/** Only the rows in view are fetched; the rest stay on disk. */
function usePackets(
  generation: number,
  first: number,
  count: number,
): { first: number; packets: LoggedPacket[] } {
  const { data } = useQuery({
    queryKey: ['packets', generation, first, count],
    queryFn: async () => ({ first, packets: count ? await call('getPackets', { first, count }) : [] }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return data ?? { first, packets: [] };
}

export function PacketList({ generation, count }: { generation: number; count: number }): ReactNode {
  const { scroller, height, first, visible, onScroll, reveal } = useRowWindow(count);
  const shown = usePackets(generation, first, visible);
  const [selected, setSelected] = useState<number | null>(null);
  const [detail] = usePackets(generation, selected ?? 0, selected === null ? 0 : 1).packets;

  const select = (index: number): void => {
    setSelected(index);
    reveal(index);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') setSelected(null);
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    select(selected === null ? first : clamp(selected + step, 0, count - 1));
  };
  return (
    <div className="log-body mono">
      <div className="packets" role="table" aria-label="Packet log" aria-rowcount={count + 1}>
        <div className="packet heading" role="row">
          {HEADINGS.map((heading) => (
            <span key={heading} role="columnheader">
              {heading}
            </span>
          ))}
        </div>
        <div
          ref={scroller}
          className="scroller"
          role="rowgroup"
          tabIndex={0}
          onScroll={onScroll}
          onKeyDown={onKeyDown}
        >
          <div style={{ height }}>
            <div className="in-view">
              {shown.packets.map((packet, row) => (
                <div
                  key={row}
                  className={`packet ${packet.crcOk === false ? 'bad' : ''}`}
                  role="row"
                  aria-rowindex={shown.first + row + 2}
                  aria-current={shown.first + row === selected}
                  onPointerDown={() => select(shown.first + row)}
                >
                  {cellsOf(packet).map((text, column) => (
                    <span key={column} role="cell">
                      {text}
                    </span>
                  ))}
                </div>
              ))}
            </div>
          </div>
        </div>
      </div>
      {selected !== null && detail && <PacketBytes packet={detail} onClose={() => setSelected(null)} />}
    </div>
  );
}
