/** Joins the records of one packet: as it was sent, as it went on the air, and as each board heard it. */
import type { LoggedPacket } from '../boards/board';
import type { Tuning } from './tunings';

/** Two boards' clocks, as this computer knows them, are no further apart than this. */
export const JOIN_SECONDS = 0.025;
/** A damaged packet that ends this close to one that was sent is that one, however little is left of it. */
const SAME_MOMENT_SECONDS = 0.0015;
/** Otherwise, at most this share of its bits may differ. */
const MOST_DAMAGE = 0.2;

/** How many rows on each side are looked at. No radio sends many more within JOIN_SECONDS, but a file may hold any number. */
const NEAREST_ROWS = 24;

export interface Joined {
  /** The sender's own report and the emulated radio's, as far as there are any. */
  sent: LoggedPacket[];
  heard: LoggedPacket[];
  /** Where its records are among those that were given. */
  indexes: number[];
}

/** One packet, as the log shows it. */
export interface PacketRow {
  /** Null if its sender is not on this computer. */
  sent: LoggedPacket | null;
  heard: LoggedPacket[];
  tuning: Tuning | null;
}

const BITS_SET = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

function differingBits(a: string, b: string): number {
  let bits = 0;
  for (let at = Math.min(a.length, b.length); at--;)
    bits += BITS_SET[parseInt(a[at], 16) ^ parseInt(b[at], 16)];
  return bits;
}

export const firstOf = ({ sent, heard }: Joined): LoggedPacket => sent[0] ?? heard[0];

/** `rows` are in order of time. Of those near the record, the one that costs least. */
function bestFor(
  record: LoggedPacket,
  rows: Joined[],
  cost: (row: Joined, secondsApart: number) => number,
): Joined | undefined {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (firstOf(rows[middle]).seconds < record.seconds) low = middle + 1;
    else high = middle;
  }
  let [best, least]: [Joined | undefined, number] = [undefined, Infinity];
  for (let at = Math.max(0, low - NEAREST_ROWS); at < Math.min(rows.length, low + NEAREST_ROWS); at++) {
    const { seconds, emulated } = firstOf(rows[at]);
    const apart = Math.abs(seconds - record.seconds);
    const price = apart <= JOIN_SECONDS && emulated === record.emulated ? cost(rows[at], apart) : Infinity;
    if (price < least) [best, least] = [rows[at], price];
  }
  return best;
}

/** In the order of their first records. */
export function joinRecords(records: LoggedPacket[]): Joined[] {
  const inTime = records.map((_, index) => index).sort((a, b) => records[a].seconds - records[b].seconds);
  /** False if none of `rows` takes the record. */
  const join = (index: number, rows: Joined[], cost: Parameters<typeof bestFor>[2]): boolean => {
    const row = bestFor(records[index], rows, cost);
    row?.[records[index].direction === 'rx' ? 'heard' : 'sent'].push(records[index]);
    row?.indexes.push(index);
    return row !== undefined;
  };
  const mayHear = (row: Joined, { board }: LoggedPacket): boolean =>
    row.sent[0]?.board !== board && !row.heard.some((other) => other.board === board);
  const joinWhole = (index: number, rows: Joined[]): boolean =>
    join(index, rows, (row, apart) =>
      firstOf(row).payload === records[index].payload && mayHear(row, records[index]) ? apart : Infinity,
    );

  const sent: Joined[] = [];
  for (const index of inTime.filter((each) => records[each].direction !== 'rx')) {
    const { board, direction, payload } = records[index];
    const joined = join(index, sent, ({ sent: [first, second] }, apart) =>
      !second && first.direction !== direction && first.board === board && first.payload === payload
        ? apart
        : Infinity,
    );
    if (!joined) sent.push({ sent: [records[index]], heard: [], indexes: [index] });
  }

  const unsent: Joined[] = [];
  // Whole packets choose first, so that a damaged one cannot take their place.
  const heard = inTime.filter((each) => records[each].direction === 'rx');
  for (const index of heard.filter((each) => records[each].crcOk === false || !joinWhole(each, sent))) {
    const record = records[index];
    const asDamaged = (row: Joined, apart: number): number => {
      if (!mayHear(row, record)) return Infinity;
      const { payload } = firstOf(row);
      const bits = differingBits(payload, record.payload);
      const isAlike = bits < MOST_DAMAGE * 4 * Math.min(payload.length, record.payload.length);
      return isAlike || apart < SAME_MOMENT_SECONDS ? bits + 1e3 * apart : Infinity;
    };
    if ((record.crcOk !== true && join(index, sent, asDamaged)) || joinWhole(index, unsent)) continue;
    unsent.push({ sent: [], heard: [record], indexes: [index] });
  }
  const rows = [...sent, ...unsent];
  for (const { indexes } of rows) indexes.sort((a, b) => a - b);
  return rows.sort((a, b) => a.indexes[0] - b.indexes[0]);
}
