/** Each point of an emulated sweep has boards and a seed of its own, so points can run on any core, in any order. */
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { LoggedPacket } from '../../../core/boards/board';
import { Failure, type FailureReport, reportFailure } from '../../../core/common/errors';
import { range } from '../../../core/common/numbers';
import type { JobControl } from '../../jobs/job';
import type { PerOutcome } from '../../jobs/per/per';
import { type SweepRequest, testAt, type TestPoint } from '../../jobs/per/sweep';
import { DIST_FOLDER } from '../../paths';
import { type Rig, withRig } from './rig';

/** All that a point depends on, as plain data. */
export interface SweepPlan {
  rig: Rig;
  request: Omit<SweepRequest, 'world' | 'testPoint'>;
}

type Reply = Partial<Omit<PerOutcome, 'failure'>> & { failure?: FailureReport };

/** A thread compiles the emulator anew, which takes as long as this many packets. */
const PACKETS_WORTH_A_THREAD = 3000;
/** Each thread takes some 60 MB. */
const MOST_THREADS = 16;
/** Odd, and far from any seed that someone would type. */
const SEED_STRIDE = 0x9e3779b1;

function testOnNewBoards(
  { rig, request }: SweepPlan,
  index: number,
  control: JobControl<unknown>,
  onPacket: (packet: LoggedPacket) => void = () => {},
): Promise<PerOutcome & { seconds: number }> {
  const seed = ((rig.options.seed ?? 1) + Math.imul(index, SEED_STRIDE)) >>> 0;
  const seeded = { ...rig, options: { ...rig.options, seed } };
  return withRig(
    seeded,
    { signal: control.signal, onPacket, configFor: () => request.config },
    async ({ boards: [sender, receiver], world }) => {
      await receiver.need('radioBus');
      const outcome = await testAt(
        { sender, receiver, world },
        { ...request, world },
        request.values[index],
        control,
      );
      return { ...outcome, seconds: world!.hostClock.nowMs() / 1e3 };
    },
  );
}

/** In a thread: answers each index with that point's outcome, and stops at null. */
export function servePoints(plan: SweepPlan, port: MessagePort): void {
  const stop = new AbortController();
  port.on('message', (index: number | null) => {
    if (index === null) return stop.abort();
    void testOnNewBoards(plan, index, { signal: stop.signal })
      .catch((failure: unknown) => ({ failure }))
      .then((outcome) =>
        port.postMessage({ ...outcome, failure: outcome.failure && reportFailure(outcome.failure) }),
      );
  });
}

async function testInThread(thread: Worker, index: number): Promise<PerOutcome> {
  thread.postMessage(index);
  const [{ result, run, failure: report }] = (await once(thread, 'message')) as [Reply];
  const failure = report && new Failure(report.kind, report.message, report.remedy);
  if (!result) throw failure;
  return { result, run: run!, failure };
}

/** Gives one point after another, with its packets timed as if the boards had been the same. */
export function inTurn(plan: SweepPlan, onPacket: (packet: LoggedPacket) => void): TestPoint {
  let start = 0;
  return async (index, control) => {
    const outcome = await testOnNewBoards(plan, index, control, (packet) =>
      onPacket({ ...packet, seconds: start + packet.seconds }),
    );
    start += outcome.seconds;
    return outcome;
  };
}

/** Runs `work` with points that are tested ahead, on as many cores as pay. It asks for them in order. */
export async function onAllCores<T>(plan: SweepPlan, work: (testPoint: TestPoint) => Promise<T>): Promise<T> {
  const { values, packets } = plan.request;
  const worth = Math.floor((values.length * packets) / PACKETS_WORTH_A_THREAD);
  const count = Math.min(availableParallelism(), values.length, worth, MOST_THREADS);
  const threads = range(Math.max(count - 1, 0)).map(
    () =>
      new Worker(join(DIST_FOLDER, 'rf04.js'), { workerData: { sweep: plan }, stdout: true, stderr: true }),
  );
  const ended = new AbortController();
  const settle: ((outcome: Promise<PerOutcome>) => void)[] = [];
  const outcomes = values.map(() => new Promise<PerOutcome>((resolve) => settle.push(resolve)));
  // One that fails after the sweep has ended is never asked for.
  for (const outcome of outcomes) outcome.catch(() => {});
  let next = 0;
  const keepBusy = async (test: (index: number) => Promise<PerOutcome>): Promise<void> => {
    while (next < values.length && !ended.signal.aborted) {
      const index = next++;
      const outcome = test(index);
      settle[index](outcome);
      await outcome.catch(() => {});
    }
  };
  const stop = (): void => {
    ended.abort();
    for (const thread of threads) thread.postMessage(null);
  };
  try {
    return await work((index, control) => {
      if (index > 0) return outcomes[index];
      // Only the first point has anything to say, so that one stays here.
      const signal = ended.signal;
      void keepBusy((at) => testOnNewBoards(plan, at, at ? { signal } : { ...control, signal }));
      for (const thread of threads) void keepBusy((at) => testInThread(thread, at));
      if (control.signal?.aborted) stop();
      control.signal?.addEventListener('abort', stop);
      return outcomes[0];
    });
  } finally {
    stop();
    for (const thread of threads) void thread.terminate();
  }
}
