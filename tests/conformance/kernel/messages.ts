import { createInterface } from 'node:readline';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';

export interface Result {
  status: number;
  stdout: string;
  stderr: string;
}

/** What crosses the virtio serial port, as a line of JSON each. */
export type Message =
  | { kind: 'ready' }
  | { kind: 'run'; command: string }
  | { kind: 'result'; result: Result }
  | { kind: 'open'; id: number }
  | { kind: 'data'; id: number; base64: string }
  | { kind: 'close'; id: number };

/** Either end of the serial port. It carries any number of TCP connections, since the guest has no network. */
export class Line {
  private readonly sockets = new Map<number, Socket>();

  constructor(
    input: Readable,
    private readonly output: Writable,
    onMessage: (message: Message) => void,
  ) {
    createInterface({ input }).on('line', (text) => {
      const message: Message = JSON.parse(text);
      if (message.kind === 'data') this.sockets.get(message.id)?.write(Buffer.from(message.base64, 'base64'));
      else if (message.kind === 'close') this.sockets.get(message.id)?.end();
      else onMessage(message);
    });
  }

  send(message: Message): void {
    this.output.write(`${JSON.stringify(message)}\n`);
  }

  carry(id: number, socket: Socket): void {
    this.sockets.set(id, socket.setNoDelay());
    socket.on('data', (data) => this.send({ kind: 'data', id, base64: data.toString('base64') }));
    socket.on('error', () => {});
    socket.on('close', () => {
      this.sockets.delete(id);
      this.send({ kind: 'close', id });
    });
  }
}
