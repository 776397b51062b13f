import { accessSync, constants, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../core/errors';
import { cannotWrite } from './files';
import { Recording } from './log/recording';

function isRecording(path: string): boolean {
  try {
    Recording.open(path).close();
    return true;
  } catch {
    return false;
  }
}

/** Finds out before a long job that its result could not be saved. It leaves the file as it is. */
export function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[/\\]$/.test(path)) throw new Error('it is a folder');
    if (existing) accessSync(path, constants.W_OK);
    // A device or a pipe is written in place, whatever its folder allows.
    if (existing && !existing.isFile()) return;
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
  if (isRecording(path))
    throw new InputError(`${path} is a recording, and is not overwritten.`, 'Choose another name.');
}
