import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { InputError, messageOf, reasonOf, readingFrom } from '../core/errors';
import { checkFileSize, decodeText, MAX_FILE_BYTES } from '../core/text';

const READ_PROBLEMS: Record<string, [string, string]> = {
  ENOENT: ['There is no such file.', 'Check the path.'],
  EISDIR: ['This is a folder.', 'Name a file in it.'],
  EACCES: ['You may not read this file.', 'Check its permissions.'],
};

/** Stops just past the size limit, so that neither a huge file nor an endless pipe can stall it. */
function readBytes(path: string): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const buffer = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
    let length = 0;
    for (let got = 1; got > 0 && length < buffer.length; length += got)
      got = readSync(file, buffer, length, buffer.length - length, null);
    return buffer.subarray(0, length);
  } catch (error) {
    const known = READ_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''];
    throw new InputError(...(known ?? [`It cannot be read: ${messageOf(error)}.`, 'Check the path.']), error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Reads and parses a user's file. Errors name the file. */
export function readBinaryFile<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  return readingFrom(path, () => {
    const bytes = readBytes(path);
    checkFileSize(bytes.length);
    return parse(bytes);
  });
}

export function readTextFile<T>(path: string, parse: (text: string) => T): T {
  return readBinaryFile(path, (bytes) => parse(decodeText(bytes)));
}

export function cannotWrite(path: string, cause: unknown): InputError {
  return new InputError(
    `${path} cannot be written (${reasonOf(cause)}).`,
    'Check the folder, its permissions and the free space.',
    cause,
  );
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Replaces the file in one step, so that a failure leaves what was there. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, content);
    writeFileSync(temporary, content, { flush: true });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw cannotWrite(path, error);
  }
}
