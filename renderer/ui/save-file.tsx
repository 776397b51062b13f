import type { ReactNode } from 'react';
import type { SaveBridge } from '../../core/api/bridge';
import { valueOf } from '../api/bridge';
import { Store, useStore } from '../store';
import { Dialog } from './dialog';
import { ErrorNotice } from './notice';

type Piece = string | Uint8Array<ArrayBuffer>;
type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

/** A browser has none. */
const bridge = (window as { rf04Save?: SaveBridge }).rf04Save;
const failures = new Store<unknown[]>([]);

async function saveThroughMain(send: SaveBridge, name: string, pieces: Pieces): Promise<void> {
  const id = valueOf(await send({ step: 'begin', name }));
  if (id === null) return;
  try {
    for await (const piece of pieces) valueOf(await send({ step: 'write', id, piece }));
  } catch (error) {
    await send({ step: 'abandon', id });
    throw error;
  }
  valueOf(await send({ step: 'finish', id }));
}

async function download(name: string, pieces: Pieces): Promise<void> {
  // Each piece becomes a blob at once, which the browser may keep on disk.
  const blobs: Blob[] = [];
  for await (const piece of pieces) blobs.push(new Blob([piece]));
  const href = URL.createObjectURL(new Blob(blobs, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export const fileStem = (name: string): string =>
  name
    .replace(/[^\p{L}\d.-]+/gu, '-')
    .slice(0, 80)
    .replace(/-$/, '');

export function showSaveFailure(error: unknown): void {
  failures.set([...failures.value, error]);
}

/** Asks where to save, suggesting `name`. It never rejects: a failure is shown to the user. */
export function saveFile(name: string, content: Piece | AsyncIterable<Piece>): Promise<void> {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  return (bridge ? saveThroughMain(bridge, name, pieces) : download(name, pieces)).catch(showSaveFailure);
}

/** A dialog, since a banner would lie behind the one that the save began in. */
export function SaveFailureDialog(): ReactNode {
  const errors = useStore(failures);
  if (!errors.length) return null;
  return (
    <Dialog
      title="The file was not saved"
      className="narrow"
      closeLabel="Close"
      actions={null}
      onSubmit={() => {}}
      onClose={() => failures.set([])}
    >
      {errors.map((error, index) => (
        <ErrorNotice key={index} error={error} />
      ))}
    </Dialog>
  );
}
