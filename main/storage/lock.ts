/**
 * The file that says which program has a data folder or a live recording. Lock packages judge by age alone, so they
 * cannot say who has it, and after a kill they shut out the next start.
 */
import { readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import * as z from 'zod';
import { formatStored, parseStored, type StoredFormat } from '../../core/files/stored';
import { NewerFormatError } from '../../core/files/version';
import { createWhole } from './whole-file';

const schema = z.object({
  program: z.string().max(100),
  pid: z.int().min(1),
  host: z.string().max(300),
  /** Tells the process from a later one with its number. Null where the system does not say. */
  birth: z.string().nullable(),
});
type Holder = z.infer<typeof schema>;

const FORMAT: StoredFormat<Holder> = { format: 'rf04-lock', version: 1, noun: 'lock', schema };

export const RENEW_MS = 10_000;
/** Where a process cannot be looked at, a lock that is not renewed for this long was left behind. */
const STALE_MS = 3 * RENEW_MS;
/** In /proc/PID/stat, counted from the state, which follows the name. */
const START_TIME_FIELD = 19;

/** Null for a process that has ended, also if its parent has yet to notice. */
function birthOf(pid: number): string | null {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return fields[0] === 'Z' ? null : `${boot} ${fields[START_TIME_FIELD]}`;
  } catch {
    return null;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export class Lock {
  private readonly self: Holder = {
    program: process.versions.electron && isMainThread ? 'the RF04 Studio window' : '"rf04 serve"',
    pid: process.pid,
    host: hostname(),
    birth: birthOf(process.pid),
  };

  constructor(private readonly path: string) {}

  /** Who has it, in words, if that is another program which still runs. */
  get rival(): string | null {
    const holder = this.read();
    if (holder === 'newer') return this.isFresh ? 'a newer release of RF04 Studio' : null;
    if (!holder || this.isSelf(holder) || !this.isRunning(holder)) return null;
    return `${holder.program} (process ${holder.pid} on ${holder.host})`;
  }

  /** Takes or renews it, unless there is a rival. */
  take(): void {
    if (this.isOurs) return utimesSync(this.path, new Date(), new Date());
    if (this.rival) return;
    // Two programs may do this at once. Each looks again before it saves, so only the later one goes on.
    rmSync(this.path, { force: true });
    createWhole(this.path, formatStored(FORMAT, this.self));
  }

  release(): void {
    if (this.isOurs) rmSync(this.path, { force: true });
  }

  clearIfAbandoned(): void {
    if (!this.isOurs && !this.rival) rmSync(this.path, { force: true });
  }

  private get isOurs(): boolean {
    const holder = this.read();
    return holder !== null && holder !== 'newer' && this.isSelf(holder);
  }

  private get isFresh(): boolean {
    const renewed = statSync(this.path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return Math.abs(Date.now() - renewed) < STALE_MS;
  }

  private isSelf({ pid, host, birth }: Holder): boolean {
    // A laptop's name may change with its network.
    return pid === this.self.pid && birth === this.self.birth && (birth === null || host === this.self.host);
  }

  private isRunning({ pid, host, birth }: Holder): boolean {
    if (host !== this.self.host) return this.isFresh;
    return birth === null ? exists(pid) && this.isFresh : birth === birthOf(pid);
  }

  /** Null if there is none, or it is damaged. */
  private read(): Holder | 'newer' | null {
    try {
      return parseStored(FORMAT, readFileSync(this.path, 'utf8'));
    } catch (error) {
      return error instanceof NewerFormatError ? 'newer' : null;
    }
  }
}
