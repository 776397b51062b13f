import { once } from 'node:events';
import { fstatSync, writeFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { reasonOf } from '../../../core/common/errors';
import { stopJob } from '../setup/stop';

const STDOUT = 1;
/** A reader such as `head` may leave early, which is no failure. Windows calls that EOF. */
const READER_LEFT = ['EPIPE', 'ECONNRESET', 'EOF'];

let closed = false;
let toFile = false;
let fail: (text: string) => void = () => {};

function onError(error: NodeJS.ErrnoException): void {
  if (closed) return;
  closed = true;
  if (error.code === 'ENOSPC') fail('The output does not fit on the disk. Free some space.');
  else if (!READER_LEFT.includes(error.code ?? ''))
    fail(`The output cannot be written (${reasonOf(error)}). Send it somewhere else.`);
  stopJob();
}

export function watchOutput(onFailure: (text: string) => void): void {
  fail = onFailure;
  try {
    toFile = fstatSync(STDOUT).isFile();
  } catch {
    // Some handles on Windows can be written to, but not asked about.
  }
  process.stdout.on('error', onError);
  process.stderr.on('error', () => {});
}

export function writeOutput(content: string | Uint8Array): void {
  if (closed) return;
  try {
    // For a file, Node's stream takes a short write for a whole one.
    if (toFile) writeFileSync(STDOUT, content);
    else process.stdout.write(content);
  } catch (error) {
    onError(error as NodeJS.ErrnoException);
  }
}

export function outputClosed(): boolean {
  return closed;
}

/** Waits for a slow reader, so that output does not pile up in memory, and lets signals in. */
export async function outputTaken(signal: AbortSignal): Promise<void> {
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain', { signal }).catch(() => {});
  await nextTurn();
}
