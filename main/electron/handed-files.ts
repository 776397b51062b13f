/** Files that the system or the File menu hands to the app. */
import { createReadStream, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkSelection } from '../../core/settings/import/project-files';
import type { Events, Input } from '../../core/api/contract';
import { Failure, InputError, reasonOf, reportFailure } from '../../core/common/errors';
import { RECORDING_EXTENSION } from '../../core/log/recording-format';
import type { AppEndpoint } from '../app/client';
import { readBinaryFile } from '../storage/files';
import { listSources, readSource } from '../storage/project';

type Client = Pick<AppEndpoint, 'call'>;

const PIECE_BYTES = 1024 * 1024;

function pathOf(argument: string, folder: string): string {
  try {
    return fileURLToPath(argument);
  } catch {
    return resolve(folder, argument);
  }
}

/** `programWords` counts the program and, in a checkout, the app's folder. Chromium puts its switches anywhere. */
export function pathsIn(argv: string[], folder: string, programWords: number): string[] {
  const words = argv.filter((word) => word && !word.startsWith('-'));
  return words.slice(programWords).map((word) => pathOf(word, folder));
}

/** A recording may have any size, so it goes straight to the client. Resolves with its name there. */
async function importRecording(path: string, client: Client): Promise<string> {
  let name: string | null = null;
  try {
    for await (const piece of createReadStream(path, { highWaterMark: PIECE_BYTES })) {
      const input: Input<'importRecording'> = { name, base64: piece.toString('base64') };
      const reply = await client.call('importRecording', input);
      if ('failure' in reply) {
        const { kind, message, remedy } = reply.failure;
        throw new Failure(kind, `${path}: ${message}`, remedy);
      }
      name = reply.value as string;
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new InputError(`${path} cannot be read (${reasonOf(error)}).`, 'Check the path.');
  }
  if (name === null) throw new InputError(`${path} is empty.`, 'Choose another recording.');
  return name;
}

function statsOf(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    // Reading it will say why.
    return null;
  }
}

function refuseDevice(path: string): void {
  const stats = statsOf(path);
  // Waiting for one would freeze the window.
  if (stats && !stats.isFile() && !stats.isDirectory())
    throw new InputError(`${path} is a device or a pipe.`, 'Choose a file.');
}

/** `read` gives nothing for a file that is passed over. */
function readTogether(
  title: string,
  paths: string[],
  read: (path: string) => Uint8Array | undefined,
): Events['file'] {
  const sizes: number[] = [];
  const files = paths.flatMap((path) => {
    const bytes = read(path);
    if (!bytes) return [];
    sizes.push(bytes.length);
    checkSelection(sizes);
    return { path, base64: Buffer.from(bytes).toString('base64') };
  });
  return { title, files };
}

/** Files that were chosen together, which a dialog allows only within one folder. */
export function readHandedFiles(paths: string[]): Events['file'] {
  const byName = new Map(paths.map((path) => [basename(path), path]));
  try {
    paths.forEach(refuseDevice);
    return readTogether(`${paths.length} files`, [...byName.keys()], (name) =>
      readBinaryFile(byName.get(name)!, (bytes) => bytes),
    );
  } catch (error) {
    return { failure: reportFailure(error) };
  }
}

export function readHandedFolder(folder: string): Events['file'] {
  try {
    const root = realpathSync(folder);
    return readTogether(basename(root), listSources(root).sort(), (path) => readSource(root, path));
  } catch (error) {
    const unread = new InputError(`${folder} cannot be read (${reasonOf(error)}).`, 'Check the path.');
    return { failure: reportFailure(error instanceof Failure ? error : unread) };
  }
}

export async function readHandedFile(path: string, client: Client): Promise<Events['file']> {
  try {
    refuseDevice(path);
    if (statsOf(path)?.isDirectory()) return readHandedFolder(path);
    if (path.toLowerCase().endsWith(RECORDING_EXTENSION))
      return { recording: await importRecording(path, client) };
    const base64 = readBinaryFile(path, (bytes) => Buffer.from(bytes).toString('base64'));
    return { name: basename(path), base64 };
  } catch (error) {
    return { failure: reportFailure(error) };
  }
}
