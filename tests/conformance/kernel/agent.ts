/** Runs in the guest. It stands in for the USB/IP server on the guest's loopback, and runs the host's commands. */
import { exec } from 'node:child_process';
import { createReadStream, createWriteStream, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { Line } from './messages';

const USBIP_PORT = 3240;

const fd = openSync(process.argv[2], 'r+');
const line: Line = new Line(createReadStream('', { fd }), createWriteStream('', { fd }), (message) => {
  if (message.kind !== 'run') return;
  exec(message.command, (error, stdout, stderr) =>
    line.send({ kind: 'result', result: { status: error ? (error.code ?? -1) : 0, stdout, stderr } }),
  );
});

let connections = 0;
createServer((socket) => {
  line.send({ kind: 'open', id: ++connections });
  line.carry(connections, socket);
}).listen(USBIP_PORT, '127.0.0.1', () => line.send({ kind: 'ready' }));
