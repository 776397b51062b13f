/** The results that are kept. Names are unique, which is how a running sweep finds its own entry. */
import { readingFrom } from '../../core/common/errors';
import { readRun } from '../../core/per/run-file';
import { freeName, type Run } from '../../core/per/runs';
import { call, onEvent, send } from '../api/bridge';
import { Store } from '../store';

export type RunKind = 'tests' | 'sweeps';

/** Newest first. */
export const runs = new Store<Run[]>([]);
/** For each tab, the result that the user turned to. Without one it shows the newest. */
export const picked = new Store<Partial<Record<RunKind, string>>>({});
export const pages = { tests: new Store('Result'), sweeps: new Store('Result') };

export const kindOf = ({ variable }: Run): RunKind => (variable ? 'sweeps' : 'tests');
const startOf = ({ conditions }: Run): number => Date.parse(conditions?.startedAt ?? '') || 0;

export function restoreRuns(kept: Run[]): void {
  runs.set(kept.toSorted((a, b) => startOf(b) - startOf(a)));
}

/** Without a run, it turns to whatever is newest. */
export function showResult(kind: RunKind, run?: Run): void {
  picked.patch({ [kind]: run?.name });
  pages[kind].set('Result');
}

export function dropRun({ name }: Run): void {
  runs.set(runs.value.filter((other) => other.name !== name));
  send('dropRun', { name });
}

export async function renameRun(run: Run, wanted: string): Promise<void> {
  const to = wanted.trim();
  await call('renameRun', { name: run.name, to });
  if (picked.value[kindOf(run)] === run.name) picked.patch({ [kindOf(run)]: to });
  runs.set(runs.value.map((other) => (other.name === run.name ? { ...other, name: to } : other)));
}

export async function openRun(fileName: string, text: string): Promise<Run> {
  const read = readingFrom(fileName, () => readRun(text));
  const run = { ...read, name: freeName(read.name, runs.value) };
  runs.set([run, ...runs.value]);
  showResult(kindOf(run), run);
  await call('keepRun', { text: JSON.stringify(run) });
  return run;
}

onEvent('run', (run) => {
  runs.set([run, ...runs.value.filter(({ name }) => name !== run.name)]);
});
onEvent('runDropped', (name) => runs.set(runs.value.filter((run) => run.name !== name)));
