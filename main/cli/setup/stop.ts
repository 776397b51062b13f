import { closeSync, fstatSync } from 'node:fs';
import { isatty } from 'node:tty';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npx and `timeout` pass on a signal that this process gets as well, so one Ctrl+C may arrive twice. */
const ECHO_MS = 1000;
const STANDARD_STREAMS = [0, 1, 2];

let job: AbortController | null = null;

/** A later signal ends the process at once. */
function onSignal(): void {
  stopJob();
  setTimeout(() => SIGNALS.forEach((name) => process.off(name, onSignal)), ECHO_MS).unref();
}

/** Aborts when the process is told to end or its reader leaves, so that a job can idle the radio and keep its result. */
export function stopSignal(): AbortSignal {
  if (!job) {
    job = new AbortController();
    for (const name of SIGNALS) process.on(name, onSignal);
  }
  return job.signal;
}

export function stopJob(): void {
  job?.abort();
}

/** For a process that runs one command after another. */
export function forgetJob(): void {
  job = null;
  for (const name of SIGNALS) process.off(name, onSignal);
}

/** For the exit. Node then restores the terminal's modes, and aborts if that has hung up, unless it is closed. */
export function closeLostTerminal(): void {
  for (const file of STANDARD_STREAMS) {
    try {
      if (fstatSync(file).isCharacterDevice() && !isatty(file)) closeSync(file);
    } catch {
      // Node passes over a descriptor that is no longer valid.
    }
  }
}
