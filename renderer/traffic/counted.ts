import type { Task } from '../../core/api/state';
import { onEvent } from '../api/bridge';
import { Store } from '../store';

const COUNTING = ['sending packets', 'receiving packets'] as const;
type Counting = (typeof COUNTING)[number];
/** These put nothing on the air, and listen to nothing. */
const HARMLESS: Task[] = ['starting', 'using the radio', 'saving a backup', 'being examined'];

/** The boards whose counts still stand. Those of a job that is over go when the next one starts. */
export const counted = new Store<Partial<Record<Counting, string>>>({});

let running: { id: string; task: Task }[] = [];

/** A short job can begin and end between two reports of the state, so its button tells too. */
export function noteStart(task: Task, id: string): void {
  const standing = [...running, { id, task }].filter((job) => COUNTING.includes(job.task as Counting));
  counted.set(Object.fromEntries(standing.map((job) => [job.task, job.id])));
}

onEvent('state', ({ boards }) => {
  const before = running;
  running = boards.flatMap(({ id, task }) => (task && !HARMLESS.includes(task) ? { id, task } : []));
  for (const { id, task } of running)
    if (!before.some((job) => job.id === id && job.task === task)) noteStart(task, id);
});
