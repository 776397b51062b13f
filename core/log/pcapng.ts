import type { LoggedPacket } from '../boards/board';
import { formatDbm } from '../units/format';

const BLOCK = { section: 0x0a0d0d0a, interface: 1, packet: 6 };
const OPTION = { comment: 1, interfaceName: 2, packetFlags: 2 };
const END_OF_OPTIONS = 0;
const BYTE_ORDER_MARK = 0x1a2b3c4d;
/** No link type is assigned to these radios, so this is the first of those for private use. */
const LINKTYPE_USER0 = 147;
const FLAG = { inbound: 1, outbound: 2, crcError: 1 << 24 };
const MAX_TEXT = 200;
/** For a packet's block without its payload, and an interface's before it. */
const BLOCK_ROOM = 2 * (64 + 3 * MAX_TEXT);

const ENCODER = new TextEncoder();
const digitValue = (code: number): number => (code & 15) + 9 * (code >> 6);

/** Writes a capture piece by piece, with an interface for each board. */
export class PcapngWriter {
  private readonly interfaces = new Map<string, number>();
  private bytes = new Uint8Array();
  private view = new DataView(this.bytes.buffer);
  private at = 0;

  constructor(private readonly startedMs: number) {}

  /** Version 1.0, with a section of unknown length. */
  header(): Uint8Array {
    this.makeRoom(BLOCK_ROOM);
    const start = this.begin(BLOCK.section);
    for (const value of [BYTE_ORDER_MARK, 1, -1, -1]) this.word(value);
    this.end(start);
    return this.bytes.slice(0, this.at);
  }

  packets(packets: LoggedPacket[]): Uint8Array {
    this.makeRoom(packets.reduce((sum, { payload }) => sum + payload.length / 2 + BLOCK_ROOM, 0));
    for (const packet of packets) this.packet(packet);
    return this.bytes.slice(0, this.at);
  }

  private packet(packet: LoggedPacket): void {
    const { direction, seconds, payload, crcOk, rssiDbm, lqi } = packet;
    const number = this.interfaceOf(packet);
    const microseconds = Math.round(this.startedMs * 1e3 + seconds * 1e6);
    const start = this.begin(BLOCK.packet);
    this.word(number);
    this.word(Math.floor(microseconds / 2 ** 32));
    this.word(microseconds % 2 ** 32);
    this.word(payload.length / 2);
    this.word(payload.length / 2);
    for (let digit = 0; digit < payload.length; digit += 2)
      this.bytes[this.at++] =
        (digitValue(payload.charCodeAt(digit)) << 4) | digitValue(payload.charCodeAt(digit + 1));
    this.pad();
    this.word(OPTION.packetFlags | (4 << 16));
    this.word((direction === 'rx' ? FLAG.inbound : FLAG.outbound) | (crcOk === false ? FLAG.crcError : 0));
    if (rssiDbm !== null) this.text(OPTION.comment, `RSSI ${formatDbm(rssiDbm)}, LQI ${lqi}`);
    this.word(END_OF_OPTIONS);
    this.end(start);
  }

  /** A new one is described first. */
  private interfaceOf({ board, direction, emulated }: LoggedPacket): number {
    const name = `${board}${direction === 'air' ? ' air' : ''}${emulated ? ' (emulated)' : ''}`;
    if (!this.interfaces.has(name)) {
      const start = this.begin(BLOCK.interface);
      this.word(LINKTYPE_USER0);
      this.word(0);
      this.text(OPTION.interfaceName, name);
      this.word(END_OF_OPTIONS);
      this.end(start);
      this.interfaces.set(name, this.interfaces.size);
    }
    return this.interfaces.get(name)!;
  }

  private makeRoom(bytes: number): void {
    this.at = 0;
    if (bytes <= this.bytes.length) return;
    this.bytes = new Uint8Array(2 * bytes);
    this.view = new DataView(this.bytes.buffer);
  }

  private word(value: number): void {
    this.view.setUint32(this.at, value, true);
    this.at += 4;
  }

  private pad(): void {
    while (this.at & 3) this.bytes[this.at++] = 0;
  }

  private text(option: number, text: string): void {
    const { written } = ENCODER.encodeInto(text.slice(0, MAX_TEXT), this.bytes.subarray(this.at + 4));
    this.word(option | (written << 16));
    this.at += written;
    this.pad();
  }

  /** Returns where the block starts. Its length stands at both ends. */
  private begin(type: number): number {
    this.word(type);
    this.word(0);
    return this.at - 8;
  }

  private end(start: number): void {
    const length = this.at + 4 - start;
    this.view.setUint32(start + 4, length, true);
    this.word(length);
  }
}
