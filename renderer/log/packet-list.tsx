import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import type { LoggedPacket } from '../../core/board';
import { formatDbm } from '../../core/format';

const ROW_HEIGHT = 20;
const HEADINGS = ['Time', 'Board', 'Dir', 'Bytes', 'RSSI', 'LQI', 'CRC', 'Payload'];

function cellsOf({
  seconds,
  board,
  emulated,
  direction,
  payload,
  rssiDbm,
  lqi,
  crcOk,
}: LoggedPacket): string[] {
  return [
    `${seconds.toFixed(4)} s`,
    emulated ? `${board} (emu)` : board,
    direction.toUpperCase(),
    String(payload.length / 2),
    rssiDbm === null ? '' : formatDbm(rssiDbm),
    String(lqi ?? ''),
    crcOk === null ? '' : crcOk ? 'OK' : 'Bad',
    payload.replace(/..(?!$)/g, '$& '),
  ];
}

export function PacketList({ packets }: { packets: LoggedPacket[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // The list follows new packets until the user scrolls away from its end.
  const following = useRef(true);
  const rows = useVirtualizer({
    count: packets.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  useLayoutEffect(() => {
    if (following.current) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  }, [packets]);

  return (
    <div className="packets mono" role="table" aria-label="Packet log" aria-rowcount={packets.length + 1}>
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
        onScroll={({ currentTarget: list }) =>
          (following.current = list.scrollHeight - list.scrollTop - list.clientHeight < ROW_HEIGHT)
        }
      >
        <div style={{ height: rows.getTotalSize() }} />
        {rows.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            className={`packet ${packets[index].crcOk === false ? 'bad' : ''}`}
            role="row"
            aria-rowindex={index + 2}
            style={{ top: start }}
          >
            {cellsOf(packets[index]).map((text, column) => (
              <span key={column} role="cell">
                {text}
              </span>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
