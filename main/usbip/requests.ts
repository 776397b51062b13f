/** What a USB/IP client sends, as Documentation/usb/usbip_protocol.rst in Linux lays it out. All is big-endian. */

export const VERSION = 0x0111;
export const URB_HEADER_BYTES = 48;
export const BUS_ID_BYTES = 32;
export const MAX_OUT_BYTES = 0x10000;
export const MAX_IN_BYTES = 0x100000;

const OP_HEADER_BYTES = 8;
const OP_REQ = { DEVLIST: 0x8005, IMPORT: 0x8003 };
const CMD = { SUBMIT: 1, UNLINK: 2 };
const LAST_ENDPOINT = 15;
/** The documentation asks for the second; Linux itself sends the first. */
const NOT_ISOCHRONOUS = [0, 0xffffffff];

export interface Submit {
  kind: 'submit';
  seqnum: number;
  endpoint: number;
  flags: number;
  startFrame: number;
  packetCount: number;
  setup: Uint8Array;
  /** The data to write, or how many bytes to read. */
  payload: Uint8Array | number;
}

export interface Unlink {
  kind: 'unlink';
  seqnum: number;
  victim: number;
}

/** After `invalid`, the stream has no boundary at which to go on. */
export type Request =
  | { kind: 'devlist' }
  | { kind: 'import'; busId: string }
  | Submit
  | Unlink
  | { kind: 'invalid'; reason: string };

/** Null while the message is incomplete. */
type Parsed = { request: Request; bytes: number } | null;

function invalid(reason: string): Parsed {
  return { request: { kind: 'invalid', reason }, bytes: 0 };
}

function parseOperation(bytes: Uint8Array, view: DataView): Parsed {
  if (bytes.length < OP_HEADER_BYTES) return null;
  if (view.getUint16(0) !== VERSION) return invalid('it does not speak USB/IP 1.1.1');
  if (view.getUint16(2) === OP_REQ.DEVLIST) return { request: { kind: 'devlist' }, bytes: OP_HEADER_BYTES };
  if (view.getUint16(2) !== OP_REQ.IMPORT) return invalid('it asked for an unknown operation');
  const end = OP_HEADER_BYTES + BUS_ID_BYTES;
  if (bytes.length < end) return null;
  const [busId] = String.fromCharCode(...bytes.subarray(OP_HEADER_BYTES, end)).split('\0');
  return { request: { kind: 'import', busId }, bytes: end };
}

function parseCommand(bytes: Uint8Array, view: DataView): Parsed {
  if (bytes.length < URB_HEADER_BYTES) return null;
  const word = (offset: number): number => view.getUint32(offset);
  const [command, seqnum] = [0x00, 0x04].map(word);
  if (command === CMD.UNLINK)
    return { request: { kind: 'unlink', seqnum, victim: word(0x14) }, bytes: URB_HEADER_BYTES };
  if (command !== CMD.SUBMIT) return invalid('it sent an unknown command');
  const [reading, endpoint, flags, length, startFrame, packetCount] = [
    0x0c, 0x10, 0x14, 0x18, 0x1c, 0x20,
  ].map(word);
  if (reading > 1 || endpoint > LAST_ENDPOINT) return invalid('it named an impossible endpoint');
  if (!NOT_ISOCHRONOUS.includes(packetCount)) return invalid('it asked for an isochronous transfer');
  if (length > (reading ? MAX_IN_BYTES : MAX_OUT_BYTES))
    return invalid(`a transfer of ${length} bytes is too long`);
  const end = URB_HEADER_BYTES + (reading ? 0 : length);
  if (bytes.length < end) return null;
  const setup = bytes.slice(0x28, URB_HEADER_BYTES);
  const payload = reading ? length : bytes.slice(URB_HEADER_BYTES, end);
  return {
    request: { kind: 'submit', seqnum, endpoint, flags, startFrame, packetCount, setup, payload },
    bytes: end,
  };
}

/** Cuts one connection's bytes into requests. It never throws, and keeps less than one message between calls. */
export class RequestParser {
  private rest = new Uint8Array();
  private parse: typeof parseOperation | null = parseOperation;

  push(chunk: Uint8Array): Request[] {
    let bytes = new Uint8Array(this.rest.length + chunk.length);
    bytes.set(this.rest);
    bytes.set(chunk, this.rest.length);
    const requests: Request[] = [];
    while (this.parse) {
      const parsed = this.parse(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
      if (!parsed) break;
      requests.push(parsed.request);
      bytes = bytes.subarray(parsed.bytes);
      // A listing is all that its connection is for.
      this.parse = ['devlist', 'invalid'].includes(parsed.request.kind) ? null : parseCommand;
    }
    this.rest = this.parse ? bytes.slice() : new Uint8Array();
    return requests;
  }
}
