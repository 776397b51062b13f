/** A logged packet, split as the radio's packet handler sees it. */
import type { LoggedPacket } from '../boards/board';
import { NUMBER_BYTES, patternPayload } from '../per/pattern';
import { CRC_START, crcStep } from '../radio/coding';
import type { PacketRow } from './packet-rows';
import { payloadBytes } from './packets';

export interface PacketParts {
  /** Null where the packet has none, or that is not known. */
  length: number | null;
  address: number | null;
  payload: number[];
  /** As the sender's radio appends it. A receiver tells only whether it was right. */
  crc: number | null;
  /** For each byte of `address` and `payload`, the bits that are wrong. Null if there is nothing to hold them against. */
  wrongBits: number[] | null;
}

/** What a PER test sent, apart from its number, if most of the packet is that. */
function patternLike(bytes: number[]): number[] | null {
  const expected = patternPayload(0, bytes.length).map((byte, at) => (at < NUMBER_BYTES ? bytes[at] : byte));
  const right = bytes.filter((byte, at) => at >= NUMBER_BYTES && byte === expected[at]).length;
  return right >= Math.max(3, (bytes.length - NUMBER_BYTES) / 2) ? expected : null;
}

function crcOf({ sent, tuning }: PacketRow): number | null {
  if (!sent || tuning?.crc !== 'usual') return null;
  const bytes = payloadBytes(sent);
  return (tuning.hasLength ? [bytes.length, ...bytes] : bytes).reduce(crcStep, CRC_START);
}

/** `record` is one of the row's. */
export function partsOf(row: PacketRow, record: LoggedPacket): PacketParts {
  const { sent, tuning } = row;
  const bytes = payloadBytes(record);
  const expected = sent ? payloadBytes(sent) : record.crcOk === false ? patternLike(bytes) : null;
  const addressBytes = Number(tuning?.hasAddress ?? false);
  return {
    length: tuning?.hasLength ? bytes.length : null,
    address: addressBytes ? (bytes.at(0) ?? null) : null,
    payload: bytes.slice(addressBytes),
    crc: crcOf(row),
    wrongBits: expected && bytes.map((byte, at) => byte ^ (expected[at] ?? byte)),
  };
}
