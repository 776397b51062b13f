import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MAX_MESSAGE_BYTES } from '../../core/api/contract';
import { InputError, messageOf } from '../../core/common/errors';
import type { AppEndpoint } from '../app/client';
import { readPageFile } from '../page-files';

export interface RunningServer {
  url: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};
/** A page that has stopped reading its events is dropped. The browser connects again when it wakes. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

function respond(response: ServerResponse, status: number, body: string | Buffer, type = 'text/plain'): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
}

/** The Host check defeats DNS rebinding, and the Origin check other sites' scripts. */
function isLocal({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const known = [LOOPBACK, 'localhost'].some((name) => host === `${name}:${socket.localPort}`);
  return known && (origin === undefined || origin === `http://${host}`);
}

function isToken(offered: string, token: string): boolean {
  const [a, b] = [Buffer.from(offered), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

async function answerCall(
  client: AppEndpoint,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // Node holds a body to its declared length, so this bounds what is read.
  const length = Number(request.headers['content-length']);
  if (!(length <= MAX_MESSAGE_BYTES)) {
    response.setHeader('Connection', 'close');
    return respond(response, length ? 413 : 411, 'A call must state its length, and stay below 16 MB.');
  }
  let input: unknown;
  try {
    input = JSON.parse(Buffer.concat(await request.toArray()).toString());
  } catch {
    return respond(response, 400, 'The body of a call must be JSON.');
  }
  respond(response, 200, JSON.stringify(await client.call(name, input)), 'application/json');
}

function streamEvents(client: AppEndpoint, response: ServerResponse): void {
  response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' }).flushHeaders();
  const unsubscribe = client.subscribe((event) => {
    if (response.writableLength > MAX_BACKLOG_BYTES) response.destroy();
    else response.write(`data: ${JSON.stringify(event)}\n\n`);
  });
  response.on('close', unsubscribe);
}

async function route(
  client: AppEndpoint,
  token: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  // The token is the first part of every path. A cookie would also be sent to other servers on this computer.
  const [, offered = '', ...rest] = (request.url ?? '').split('?')[0].split('/');
  if (!isLocal(request)) return respond(response, 403, 'This server only answers pages of its own.');
  if (!isToken(offered, token))
    return respond(response, 403, 'Open the whole address that "rf04 serve" printed.');
  if (rest.length === 0) return void response.writeHead(302, { ...HEADERS, Location: `/${token}/` }).end();
  if (request.method === 'POST' && rest.length === 2 && rest[0] === 'call')
    return answerCall(client, rest[1], request, response);
  const path = rest.join('/');
  if (request.method === 'GET' && path === 'events') return streamEvents(client, response);
  const file = request.method === 'GET' && (await readPageFile(path || 'index.html'));
  if (!file) return respond(response, 404, 'Not found.');
  respond(response, 200, file.body, file.type);
}

/** Serves the window's page and carries the API contract, to this computer only. */
export async function startServer(client: AppEndpoint, port: number): Promise<RunningServer> {
  const token = randomBytes(24).toString('hex');
  const server = createServer((request, response) => {
    route(client, token, request, response).catch((error) => respond(response, 500, messageOf(error)));
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error) => {
    throw new InputError(
      `Port ${port} cannot be used: ${messageOf(error)}.`,
      'Choose another with --port, or leave it out.',
      error,
    );
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => server.close().closeAllConnections(),
  };
}
