import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import type { LoggedPacket } from '../../core/boards/board';
import { InputError, readingFrom, reasonOf } from '../../core/common/errors';
import { headerLine, packetLine, readHeader, readPacketLine } from '../../core/log/recording-format';
import { writeNewFile, writing } from '../storage/writer';

/** The file is read in blocks of about this size, each ending with a whole line. */
export const BLOCK_BYTES = 32 * 1024;
const NEWLINE = 0x0a;

/** A file of packets. It is only ever appended to, and is read a block at a time, so its size costs no memory. */
export class Recording {
  private constructor(
    private readonly file: number,
    readonly startedMs: number,
    /** Where the first packet is. */
    readonly start: number,
    public size: number,
  ) {}

  /** Never overwrites a file. */
  static create(path: string, startedMs: number): Recording {
    const header = headerLine(startedMs);
    writeNewFile(path, header);
    const file = writing(path, () => openSync(path, 'r+'));
    return new Recording(file, startedMs, header.length, header.length);
  }

  static open(path: string): Recording {
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      const head = Buffer.alloc(256);
      readSync(file, head, 0, head.length, 0);
      const start = head.indexOf(NEWLINE) + 1;
      const { startedMs } = readingFrom(path, () => readHeader(head.toString('utf8', 0, start).trim()));
      return new Recording(file, startedMs, start, fstatSync(file).size);
    } catch (error) {
      if (file !== undefined) closeSync(file);
      throw error instanceof InputError
        ? error
        : new InputError(`${path} cannot be read (${reasonOf(error)}).`, 'Check the path.', error);
    }
  }

  /** The packets are with the operating system when this returns, so a crash of the program loses none. */
  append(packets: LoggedPacket[]): void {
    const bytes = Buffer.from(packets.map(packetLine).join(''));
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.file, bytes, done, bytes.length - done, this.size + done);
    this.size += bytes.length;
  }

  /** The block that starts at `from`. Damaged lines are counted and passed over, as is a last one that a crash cut short. */
  read(
    from: number,
    to = Math.min(from + BLOCK_BYTES, this.size),
  ): { packets: LoggedPacket[]; damaged: number; next: number } {
    const bytes = Buffer.allocUnsafe(to - from);
    const got = readSync(this.file, bytes, 0, bytes.length, from);
    const wholeLines = to < this.size ? bytes.subarray(0, got).lastIndexOf(NEWLINE) + 1 : 0;
    const length = wholeLines || bytes.length;
    const rows = bytes
      .toString('utf8', 0, Math.min(length, got))
      .split('\n')
      .filter((line) => line.trim())
      .map(readPacketLine);
    const packets = rows.filter((packet) => packet !== null);
    return { packets, damaged: rows.length - packets.length, next: from + length };
  }

  close(): void {
    closeSync(this.file);
  }
}
