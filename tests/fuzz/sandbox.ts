import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Verdict } from './worker';

/** The most that any input needs: 8 MB of hex records take some 250 MB. */
const HEAP_MB = 512;
/** Buffers lie outside the heap, so the whole process has a limit too. */
const PROCESS_MB = 1024;
const WATCHDOG_MS = 10_000;

/** Runs one target's inputs under a cap on time and memory. After a problem, the next input gets a new worker. */
export class Sandbox {
  private worker: ChildProcess | null = null;

  constructor(private readonly target: string) {}

  async judge(input: Buffer): Promise<Verdict> {
    const worker = (this.worker ??= await this.start());
    let watchdog: NodeJS.Timeout | undefined;
    let verdict = await new Promise<Verdict>((resolve) => {
      watchdog = setTimeout(() => resolve({ problem: `No answer in ${WATCHDOG_MS} ms.` }), WATCHDOG_MS);
      worker.once('exit', () =>
        resolve({ problem: `The worker died: of a crash, or its ${HEAP_MB} MB of heap are full.` }),
      );
      worker.once('message', resolve).send(input);
    });
    clearTimeout(watchdog);
    worker.removeAllListeners('exit');
    if ('peakMb' in verdict && verdict.peakMb > PROCESS_MB)
      verdict = { problem: `The worker grew beyond ${PROCESS_MB} MB.` };
    if ('problem' in verdict) this.close();
    return verdict;
  }

  close(): void {
    this.worker?.kill('SIGKILL');
    this.worker = null;
  }

  private async start(): Promise<ChildProcess> {
    const worker = fork(join(__dirname, 'worker.ts'), [this.target], {
      execArgv: ['--import', 'tsx', `--max-old-space-size=${HEAP_MB}`],
      serialization: 'advanced',
      stdio: 'ignore',
    });
    const [first] = await Promise.race([once(worker, 'message'), once(worker, 'exit')]);
    if (first !== 'ready') throw new Error('The worker did not start.');
    return worker;
  }
}
