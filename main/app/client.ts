import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { type AppEvent, EARLIER_NAMES, type Reply } from '../../core/api/contract';
import { describeFailure, JobError, messageOf, reportFailure } from '../../core/common/errors';
import { DIST_FOLDER } from '../paths';
import { DataFolder } from '../storage/data-folder';
import { SavedWork } from '../storage/saved-work';
import { dispatch } from './dispatch';
import { serveSerial } from './serial-relay';
import type { FromWorker, MainThreadCalls, ToWorker, WorkerSetup } from './worker-protocol';

/** What a transport needs of the app. */
export interface AppEndpoint {
  call(name: unknown, input: unknown): Promise<Reply>;
  /** Returns the way to unsubscribe. */
  subscribe(listener: (event: AppEvent) => void): () => void;
}

const MAX_NOTICES = 5;
const MAX_RESTARTS = 5;
const CLOSE_PATIENCE_MS = 3000;

/** The app as the main thread sees it: the worker, and what must outlast a crash of the worker. */
export class AppClient implements AppEndpoint {
  /** Started by the first call, so that it does not compete with the window for the processor. */
  private worker: Worker | null = null;
  private restarts = 0;
  private lastId = 0;
  /** Set when the worker is not coming back. */
  private failure: JobError | null = null;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private readonly savedWork: SavedWork;
  private readonly handlers: MainThreadCalls;
  readonly folder: DataFolder;
  notices: string[] = [];

  constructor(
    dataPath: string,
    private readonly script = join(DIST_FOLDER, 'worker.js'),
  ) {
    this.folder = new DataFolder(dataPath, (problem) => this.notify(problem));
    this.folder.open();
    this.savedWork = new SavedWork(this.folder);
    this.handlers = {
      ...this.savedWork.handlers,
      getNotices: () => this.notices,
      dismissNotice: ({ text }) => this.setNotices(this.notices.filter((other) => other !== text)),
    };
  }

  call(given: unknown, input: unknown): Promise<Reply> {
    const name = typeof given === 'string' ? (EARLIER_NAMES.get(given) ?? given) : '';
    if (Object.hasOwn(this.handlers, name)) return dispatch(this.handlers, name, input);
    if (this.failure) return Promise.resolve({ failure: reportFailure(this.failure) });
    return new Promise((resolve) => {
      this.waiting.set(++this.lastId, resolve);
      (this.worker ??= this.spawn()).postMessage({ id: this.lastId, name, input } satisfies ToWorker);
    });
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async close(): Promise<void> {
    this.restarts = MAX_RESTARTS;
    const { worker } = this;
    this.savedWork.flush();
    if (worker && !this.failure) {
      worker.postMessage('close' satisfies ToWorker);
      // Not AbortSignal.timeout: if its signal is collected as the process ends, Node 18 spins for ever on the finalizer.
      await new Promise((resolve) => {
        const patience = setTimeout(() => resolve(worker.terminate()), CLOSE_PATIENCE_MS);
        worker.once('exit', () => resolve(clearTimeout(patience)));
      });
    }
    // A test that was cancelled just now has left its result.
    this.savedWork.flush();
    this.folder.close();
  }

  private spawn(): Worker {
    const { port1, port2: serial } = new MessageChannel();
    const workerData: WorkerSetup = { dataPath: this.folder.path, shutOut: !this.folder.maySave(), serial };
    serveSerial(port1);
    return new Worker(this.script, { workerData, transferList: [serial] })
      .on('message', (message: FromWorker) => {
        if ('problem' in message) return this.notify(message.problem);
        if ('event' in message) return this.emit(message.event);
        this.waiting.get(message.id)?.(message.reply);
        this.waiting.delete(message.id);
      })
      .on('error', (error) => this.recover(error));
  }

  private recover(cause: unknown): void {
    const again = this.restarts++ < MAX_RESTARTS;
    const remedy = again
      ? 'It was started again, with the same boards. Whatever they were doing has stopped.'
      : 'Restart RF04 Studio.';
    const error = new JobError(`The emulator stopped: ${messageOf(cause)}.`, remedy, cause);
    for (const resolve of this.waiting.values()) resolve({ failure: reportFailure(error) });
    this.waiting.clear();
    this.notify(describeFailure(error));
    if (again) this.worker = this.spawn();
    else this.failure = error;
  }

  notify(text: string): void {
    this.emit({ name: 'activity', data: { time: Date.now(), level: 'error', text } });
    this.setNotices([...this.notices.filter((other) => other !== text), text].slice(-MAX_NOTICES));
  }

  private setNotices(notices: string[]): void {
    this.emit({ name: 'notices', data: (this.notices = notices) });
  }

  private emit(event: AppEvent): void {
    if (event.name === 'run')
      event.data = this.savedWork.keepMeasured(event.data, (data) => this.emit({ name: 'runDropped', data }));
    for (const listener of this.listeners) listener(event);
  }
}
