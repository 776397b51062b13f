import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf, readingFrom } from '../core/errors';
import { decodeText, MAX_FILE_BYTES } from '../core/text';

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

/** Reads and parses a user's text file. Errors name the file. */
export function readTextFile<T>(path: string, parse: (text: string) => T): T {
  return readingFrom(path, () => parse(decodeText(readBytes(path))));
}
