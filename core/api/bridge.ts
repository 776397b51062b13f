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

/** A file that the user gave the page, for Open Recent. The preload finds its path, which the page never sees. */
export const IPC_OPENED = 'rf04:opened';
export type OpenedBridge = (file: File) => void;

export const IPC_SAVE = 'rf04:save';

/**
 * Saving a file, which only Electron's window can ask of main: it is no part of the contract, so `rf04 serve` cannot.
 * `begin` suggests a name, lets the user choose the place, and answers with an `id`, or with null if they cancel.
 */
export type SaveStep =
  | { step: 'begin'; name: string }
  | { step: 'write'; id: number; piece: string | Uint8Array }
  | { step: 'finish' | 'abandon'; id: number };
export type SaveBridge = (step: SaveStep) => Promise<Reply<number | null>>;
