import type { LoggedPacket } from '../../core/boards/board';
import { firstOf, JOIN_SECONDS, type Joined, joinRecords } from '../../core/log/packet-rows';
import { matcher, type PacketFilter } from '../../core/log/packets';
import { BLOCK_BYTES, type Recording } from './recording';

/** A packet's records may lie on both sides of a block's start. These are the ones before it. */
interface Carried {
  from: number;
  indexes: Uint16Array;
}

interface Block {
  from: number;
  to: number;
  carried: Carried | null;
  /** The file's last block may still grow, and leaves no packet to the next. */
  isLast: boolean;
  recordsBefore: number;
  rowsBefore: number;
}

/** A packet that more records may yet join, since the block ends soon after it. */
function isOpen(row: Joined, lastSeconds: Map<boolean, number>): boolean {
  const { seconds, emulated } = firstOf(row);
  return Math.abs(lastSeconds.get(emulated)! - seconds) < 2 * JOIN_SECONDS;
}

/** The rows that end in a block, and which of its records are left for the next. */
function rowsIn(
  carried: LoggedPacket[],
  own: LoggedPacket[],
  isLast: boolean,
): { rows: Joined[]; left: number[] } {
  // Real and emulated boards keep different times.
  const lastSeconds = new Map(own.map(({ emulated, seconds }) => [emulated, seconds]));
  const [rows, left]: [Joined[], number[]] = [[], []];
  for (const row of joinRecords([...carried, ...own])) {
    const indexes = row.indexes.map((index) => index - carried.length);
    if (!isLast && indexes.every((index) => index >= 0) && isOpen(row, lastSeconds)) left.push(...indexes);
    else rows.push(row);
  }
  return { rows, left: left.sort((a, b) => a - b) };
}

/** For a block whose rows nobody wants. Joining is the slow part of a search, so only its end is joined. */
function leftBy(own: LoggedPacket[]): number[] {
  const last = own.at(-1);
  const start =
    own.findLastIndex(
      ({ emulated, seconds }) => emulated === last!.emulated && last!.seconds - seconds > 3 * JOIN_SECONDS,
    ) + 1;
  return rowsIn([], own.slice(start), false).left.map((index) => start + index);
}

/** What of a recording passes a filter, as records and as packets. It keeps a few numbers for each block that has any. */
export class LogView {
  count = 0;
  rowCount = 0;
  damaged = 0;
  private scanned: number;
  private readonly blocks: Block[] = [];
  /** Where the scan goes on from. */
  private next: Omit<Block, 'to' | 'isLast'> & { damaged: number; records: LoggedPacket[] };
  private readonly matches: (packet: LoggedPacket) => boolean;

  constructor(
    readonly recording: Recording,
    readonly filter: PacketFilter,
  ) {
    this.scanned = recording.start;
    this.next = {
      from: recording.start,
      carried: null,
      recordsBefore: 0,
      rowsBefore: 0,
      damaged: 0,
      records: [],
    };
    this.matches = matcher(filter);
  }

  get upToDate(): boolean {
    return this.scanned >= this.recording.size;
  }

  /** Reads on for about that long, so that a large file never holds anything else up. */
  scan(budgetMs: number): void {
    const deadline = performance.now() + budgetMs;
    while (!this.upToDate && performance.now() < deadline) this.scanBlock();
  }

  records(first: number, count: number): LoggedPacket[] {
    return this.slice('recordsBefore', first, count, ({ from, to }) =>
      this.recording.read(from, to).packets.filter(this.matches),
    );
  }

  /** The packets of which any record passes. */
  rows(first: number, count: number): Joined[] {
    return this.slice('rowsBefore', first, count, ({ from, to, carried, isLast }) => {
      const earlier = carried ? this.recording.read(carried.from, from).packets : [];
      const records = Array.from(carried?.indexes ?? [], (index) => earlier[index]).filter(Boolean);
      return this.passing(rowsIn(records, this.recording.read(from, to).packets, isLast).rows);
    });
  }

  private passing(rows: Joined[]): Joined[] {
    return rows.filter(({ sent, heard }) => sent.some(this.matches) || heard.some(this.matches));
  }

  private scanBlock(): void {
    const { records, damaged: damagedBefore, ...start } = this.next;
    const { from, recordsBefore, rowsBefore } = start;
    const { packets, damaged, next: to } = this.recording.read(from);
    const isLast = from + BLOCK_BYTES >= this.recording.size;
    this.count = recordsBefore + packets.filter(this.matches).length;
    const isWanted = this.count > recordsBefore || records.some(this.matches);
    const { rows, left } = isWanted ? rowsIn(records, packets, isLast) : { rows: [], left: leftBy(packets) };
    this.rowCount = rowsBefore + this.passing(rows).length;
    this.damaged = damagedBefore + damaged;
    this.scanned = to;
    if (this.blocks.at(-1)?.isLast) this.blocks.pop();
    if (this.count > recordsBefore || this.rowCount > rowsBefore) this.blocks.push({ ...start, to, isLast });
    if (isLast) return;
    this.next = {
      from: to,
      carried: left.length ? { from, indexes: Uint16Array.from(left) } : null,
      records: left.map((index) => packets[index]),
      recordsBefore: this.count,
      rowsBefore: this.rowCount,
      damaged: this.damaged,
    };
  }

  private slice<T>(
    before: 'recordsBefore' | 'rowsBefore',
    first: number,
    count: number,
    itemsOf: (block: Block) => T[],
  ): T[] {
    const { blocks } = this;
    let [index, above] = [0, blocks.length];
    while (above - index > 1) {
      const middle = (index + above) >> 1;
      if (blocks[middle][before] <= first) index = middle;
      else above = middle;
    }
    const items: T[] = [];
    for (; index < blocks.length && items.length < count; index++)
      items.push(...itemsOf(blocks[index]).slice(Math.max(0, first - blocks[index][before])));
    return items.slice(0, count);
  }
}
