import type { Bridge, CallName, Reply } from './contract';

/** The build fills this in from the contract, so that the page and the preload start without its schemas. */
declare const CALL_NAMES: CallName[];

export const IPC_CALL = 'rf04:call';
export const IPC_EVENT = 'rf04:event';

export function makeBridge(
  send: (name: CallName, input: unknown) => Promise<Reply>,
  subscribe: Bridge['subscribe'],
): Bridge {
  const methods = CALL_NAMES.map((name) => [name, (input: unknown) => send(name, input)]);
  return { ...Object.fromEntries(methods), subscribe } as Bridge;
}
