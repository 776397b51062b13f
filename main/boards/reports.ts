import type { LoggedPacket } from '../../core/board';
import { hexBytes } from '../../core/format';
import { rssiByteToDbm } from '../../core/radio/reception';

export const JOB_KINDS = ['none', 'send', 'receive'] as const;
export type JobKind = (typeof JOB_KINDS)[number];

export interface JobStatus {
  /** By the board's own clock. */
  seconds: number;
  kind: JobKind;
  id: number;
  /** Packet reports that the board had no room for. */
  dropped: number;
  sent: number;
  received: number;
  crcErrors: number;
  /** Over the good packets, each RSSI byte plus 128. It wraps at 32 bits. */
  rssiSum: number;
  foreign: number;
  fifoErrors: number;
}

export type ReportedPacket = Omit<LoggedPacket, 'board' | 'emulated'>;
export type Report = { status: JobStatus } | { packet: ReportedPacket };

const HEADER_BYTES = 3;
const TYPE = { status: 1, packet: 2 };
const STATUS_BYTES = 36;
const PACKET_DETAILS = 11;
const FLAG = { sent: 0x01, crcOk: 0x02 };

function readTime(view: DataView): number {
  return view.getUint32(0, true) / 1e3 + view.getUint16(4, true) / 1e6;
}

function readStatus(view: DataView): JobStatus {
  const [dropped, sent, received, crcErrors, rssiSum, foreign, fifoErrors] = [8, 12, 16, 20, 24, 28, 32].map(
    (offset) => view.getUint32(offset, true),
  );
  const kind = JOB_KINDS[view.getUint8(6)] ?? 'none';
  return {
    seconds: readTime(view),
    kind,
    id: view.getUint8(7),
    dropped,
    sent,
    received,
    crcErrors,
    rssiSum,
    foreign,
    fifoErrors,
  };
}

function readPacket(view: DataView, body: Uint8Array): ReportedPacket {
  const [flags, rssi, lqi, , rssiOffset] = body.subarray(6);
  const seconds = readTime(view);
  const payload = hexBytes(body.subarray(PACKET_DETAILS), '');
  if (flags & FLAG.sent) return { seconds, direction: 'tx', payload, crcOk: null, rssiDbm: null, lqi: null };
  const crcOk = Boolean(flags & FLAG.crcOk);
  return { seconds, direction: 'rx', payload, crcOk, rssiDbm: rssiByteToDbm(rssi, rssiOffset), lqi };
}

/** Cuts the studio firmware's byte stream into reports. Kinds that it does not know are passed over. */
export class ReportParser {
  private rest = new Uint8Array();

  push(chunk: Uint8Array): Report[] {
    let bytes = new Uint8Array(this.rest.length + chunk.length);
    bytes.set(this.rest);
    bytes.set(chunk, this.rest.length);
    const reports: Report[] = [];
    while (bytes.length >= HEADER_BYTES) {
      const end = HEADER_BYTES + bytes[1] + (bytes[2] << 8);
      if (bytes.length < end) break;
      const body = bytes.subarray(HEADER_BYTES, end);
      const view = new DataView(body.buffer, body.byteOffset, body.length);
      if (bytes[0] === TYPE.status && body.length >= STATUS_BYTES) reports.push({ status: readStatus(view) });
      if (bytes[0] === TYPE.packet && body.length >= PACKET_DETAILS)
        reports.push({ packet: readPacket(view, body) });
      bytes = bytes.subarray(end);
    }
    this.rest = bytes;
    return reports;
  }
}
