/** What the packet, carrier and RSSI tools are asked to do, and what they say back. */
export interface SendRequest {
  /** A number asks for that many random bytes, new for each packet. */
  payload: number[] | number;
  /** Puts a 16-bit count in front of the payload. */
  sequence: boolean;
  /** 0 for no end. */
  count: number;
  intervalMs: number;
}

export const SEQUENCE_BYTES = 2;
export const MAX_INTERVAL_MS = 60_000;

export function packetLength({ payload, sequence }: SendRequest): number {
  return (typeof payload === 'number' ? payload : payload.length) + (sequence ? SEQUENCE_BYTES : 0);
}

export interface TrafficCounts {
  emulated: boolean;
  sent: number;
  received: number;
  crcErrors: number;
  /** Overflows and underflows that the firmware recovered from. */
  fifoErrors: number;
  /** Packets that the board could not report because the host fell behind. They are still counted. */
  droppedReports: number;
  /** Why nothing good is being received. */
  diagnosis: string[];
}

export interface ChannelRange {
  first: number;
  last: number;
}

/** RSSI over time on one channel, or one pass over a range of channels. */
export interface Readings {
  emulated: boolean;
  seconds: number;
  firstHz: number;
  /** 0 when the readings follow each other in time, `READING_MS` apart. */
  stepHz: number;
  dbm: number[];
}

export const READING_MS = 5;
