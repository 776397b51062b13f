/** Runs `rf04` in a thread whose main thread only waits. What Node would pass through that one is reached directly. */
import { createReadStream, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { Writable } from 'node:stream';
import { isatty, ReadStream } from 'node:tty';
import { workerData } from 'node:worker_threads';

interface SignalWatcher {
  onsignal(): void;
  start(signal: number): number;
  unref(): void;
  close(): void;
}

const status = workerData as Int32Array;
const FULL_PIPE_MS = 2;

function writeAll(file: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(file, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(status, 0, status[0], FULL_PIPE_MS);
    }
  }
}

function outputTo(file: number): Writable {
  const stream = new Writable({
    write: (bytes, _, done) => {
      try {
        writeAll(file, bytes);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
  return Object.assign(stream, { isTTY: isatty(file) });
}

function connectStreams(): void {
  let input: unknown;
  Object.defineProperties(process, {
    stdout: { value: outputTo(1) },
    stderr: { value: outputTo(2) },
    stdin: { get: () => (input ??= isatty(0) ? new ReadStream(0) : createReadStream('', { fd: 0 })) },
  });
}

/** Node gives signals only to the main thread. Without this, Ctrl+C would leave a radio sending. */
function connectSignals(): void {
  const { Signal } = (
    process as unknown as { binding(name: string): { Signal: new () => SignalWatcher } }
  ).binding('signal_wrap');
  const watchers = new Map<string, SignalWatcher>();
  process.on('newListener', (name: NodeJS.Signals) => {
    if (!(name in constants.signals) || watchers.has(name)) return;
    const watcher = Object.assign(new Signal(), { onsignal: () => process.emit(name) });
    watcher.unref();
    watcher.start(constants.signals[name]);
    watchers.set(name, watcher);
  });
  process.on('removeListener', (name: NodeJS.Signals) => {
    if (process.listenerCount(name)) return;
    watchers.get(name)?.close();
    watchers.delete(name);
  });
}

process.noDeprecation = true;
process.on('exit', (code) => {
  Atomics.store(status, 0, code);
  Atomics.notify(status, 0);
});
// The main thread would never get to print it.
process.on('uncaughtExceptionMonitor', (error) => writeAll(2, Buffer.from(`${error.message}\n`)));
connectStreams();
connectSignals();
createRequire(__filename)('./commands.js');
