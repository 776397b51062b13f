/**
 * The app's own binary as `rf04`. Once its main script returns, Electron starts Chromium, which needs a display. So the
 * script does not return: it waits here, while the command runs in a thread.
 */
import { basename, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { DIST_FOLDER } from '../paths';

/** The build fills this in. */
declare const COMMAND_NAMES: string[];

/** What Chromium may need in order to start at all. */
const CHROMIUM_SWITCH = /^--(no-sandbox|disable-gpu|user-data-dir=.*|ozone-platform=.*|headless)$/;
const RUNNING = -1;

/** Null if they ask for the window. Under the name `rf04`, or after `--rf04`, they never do. */
export function commandIn(program: string, args: string[]): string[] | null {
  const words = args.filter((word) => !CHROMIUM_SWITCH.test(word));
  if (words[0] === '--rf04') return words.slice(words[1] === '--' ? 2 : 1);
  const isCommand = [...COMMAND_NAMES, 'help', '--help', '-h', '--version', '-V'].includes(words[0]);
  return isCommand || basename(program) === 'rf04' ? words : null;
}

export function runInThread(words: string[]): never {
  const status = new Int32Array(new SharedArrayBuffer(4)).fill(RUNNING);
  new Worker(join(DIST_FOLDER, 'command-thread.js'), { argv: words, workerData: status });
  Atomics.wait(status, 0, RUNNING);
  // app.exit() would wait for Chromium, and abort on finding no display.
  return (process as unknown as { reallyExit(status: number): never }).reallyExit(status[0]);
}
