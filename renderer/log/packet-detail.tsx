import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { LoggedPacket } from '../../core/boards/board';
import { partsOf } from '../../core/log/packet-parts';
import type { PacketRow } from '../../core/log/packet-rows';
import { payloadText } from '../../core/log/packets';
import { formatDbm, hex, hexDigits, trimmed } from '../../core/units/format';
import { IconButton } from '../ui/buttons';
import { Select } from '../ui/fields';

const bitsOf = (byte: number): string[] => [...byte.toString(2).padStart(8, '0')];

/** A byte with wrong bits is shown in binary as well, with those marked. */
function Byte({ value, wrong = 0 }: { value: number; wrong?: number }): ReactNode {
  if (!wrong) return <span>{hexDigits(value)} </span>;
  const isWrong = bitsOf(wrong);
  return (
    <span className="wrong" title={`Sent as ${hexDigits(value ^ wrong)}`}>
      {hexDigits(value)} (
      {bitsOf(value).map((bit, at) => (isWrong[at] === '1' ? <mark key={at}>{bit}</mark> : bit))})
    </span>
  );
}

function receptionText({ rssiDbm, lqi, offsetHz }: LoggedPacket): string {
  if (rssiDbm === null) return '';
  return `${formatDbm(rssiDbm)}, LQI ${lqi}${offsetHz === null ? '' : `, offset ${trimmed(offsetHz / 1e3, 1)} kHz`}`;
}

export function PacketDetail({ row, onClose }: { row: PacketRow; onClose(): void }): ReactNode {
  const { sent, heard, tuning } = row;
  const records = [...heard, ...(sent ? [sent] : [])];
  const [board, setBoard] = useState('');
  const record =
    records.find((each) => each.board === board) ?? heard.find(({ crcOk }) => crcOk === false) ?? records[0];
  const { length, address, payload, crc, wrongBits } = partsOf(row, record);
  const wrongCount = (wrongBits ?? []).flatMap(bitsOf).filter((bit) => bit === '1').length;
  const sentLength =
    sent && sent.payload.length !== record.payload.length && `; ${sent.payload.length / 2} were sent`;
  const verdict = record.crcOk === null ? null : record.crcOk ? 'right' : 'wrong';
  const damage =
    wrongBits &&
    record.crcOk === false &&
    (wrongCount
      ? `${wrongCount} wrong ${wrongCount > 1 ? 'bits' : 'bit'} in the data`
      : 'no wrong bit in the data');
  const parts: [string, ReactNode][] = [
    [
      'CRC',
      tuning?.crc === 'none'
        ? 'none'
        : [verdict, crc !== null && `sent as ${hex(crc, 4)}`, damage].filter(Boolean).join(', '),
    ],
    [
      'Length',
      `${length === null ? '' : `${hex(length)}: `}${record.payload.length / 2} bytes${sentLength || ''}`,
    ],
    ['Address', address !== null && <Byte value={address} wrong={wrongBits?.[0]} />],
    [
      'Payload',
      payload.map((byte, at) => (
        <Byte key={at} value={byte} wrong={wrongBits?.[at + Number(address !== null)]} />
      )),
    ],
    ['Text', payloadText(record)],
    ['Signal', receptionText(record)],
  ];
  return (
    <section className="packet-detail" aria-label="Parts of the packet" tabIndex={0}>
      <div className="row">
        <Select
          aria-label="Whose view of the packet"
          value={record.board}
          options={records.map(
            (each) => [each.board, `As ${each.board} ${each === sent ? 'sent' : 'heard'} it`] as const,
          )}
          onChange={setBoard}
        />
        <span className="grow" />
        <IconButton label="Close the packet" icon={X} onClick={onClose} />
      </div>
      <dl>
        {parts.map(
          ([name, content]) =>
            content && (
              <div key={name}>
                <dt className="muted">{name}</dt>
                <dd>{content}</dd>
              </div>
            ),
        )}
      </dl>
    </section>
  );
}
