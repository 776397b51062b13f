import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Reply, StudioEvent } from '../../core/api/contract';
import { describeFailure, JobError, messageOf, reportFailure } from '../../core/errors';
import { DIST_FOLDER } from '../paths';
import type { FromWorker, ToWorker } from './worker';

/** What a transport needs of the studio. */
export interface StudioEndpoint {
  call(name: unknown, input: unknown): Promise<Reply>;
  /** Returns the way to unsubscribe. */
  subscribe(listener: (event: StudioEvent) => void): () => void;
}

const MAX_RESTARTS = 5;
const CLOSE_PATIENCE_MS = 3000;

/** The main thread's handle on the studio's worker. */
export class StudioClient implements StudioEndpoint {
  /** Started by the first call, so that it does not compete with the window for the processor. */
  private worker: Worker | null = null;
  private restarts = 0;
  private lastId = 0;
  /** Set when the worker is not coming back. */
  private failure: JobError | null = null;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly listeners = new Set<(event: StudioEvent) => void>();

  constructor(
    private readonly dataFolder: string,
    private readonly script = join(DIST_FOLDER, 'worker.js'),
  ) {}

  call(name: unknown, input: unknown): Promise<Reply> {
    if (this.failure) return Promise.resolve({ failure: reportFailure(this.failure) });
    return new Promise((resolve) => {
      this.waiting.set(++this.lastId, resolve);
      (this.worker ??= this.spawn()).postMessage({ id: this.lastId, name, input } satisfies ToWorker);
    });
  }

  subscribe(listener: (event: StudioEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.restarts = MAX_RESTARTS;
    const { worker } = this;
    if (!worker) return;
    worker.postMessage('close' satisfies ToWorker);
    await once(worker, 'exit', { signal: AbortSignal.timeout(CLOSE_PATIENCE_MS) }).catch(() =>
      worker.terminate(),
    );
  }

  private spawn(): Worker {
    return new Worker(this.script, { workerData: this.dataFolder })
      .on('message', (message: FromWorker) => {
        if ('event' in message) return this.emit(message.event);
        this.waiting.get(message.id)?.(message.reply);
        this.waiting.delete(message.id);
      })
      .on('error', (error) => this.recover(error));
  }

  private recover(cause: unknown): void {
    const again = this.restarts++ < MAX_RESTARTS;
    const remedy = again ? 'It was started again with fresh emulated boards.' : 'Restart RF04 Studio.';
    const error = new JobError(`The emulator stopped: ${messageOf(cause)}.`, remedy, cause);
    for (const resolve of this.waiting.values()) resolve({ failure: reportFailure(error) });
    this.waiting.clear();
    this.emit({ name: 'activity', data: { time: Date.now(), level: 'error', text: describeFailure(error) } });
    if (again) this.worker = this.spawn();
    else this.failure = error;
  }

  private emit(event: StudioEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
