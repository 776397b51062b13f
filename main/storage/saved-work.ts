import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Handlers } from '../../core/api/contract';
import {
  editSchema,
  type KeptEdit,
  preferenceKey,
  type Preferences,
  preferenceValue,
  type SavedWorkContent,
} from '../../core/api/saved-work';
import { InputError, readingFrom } from '../../core/common/errors';
import { readRun } from '../../core/per/run-file';
import { freeName, type Run } from '../../core/per/runs';
import { quoted } from '../../core/units/format';
import type { DataFolder } from './data-folder';
import { type Codec, codecOf, filesIn, type StoredFile } from './stored-file';

export type SavedWorkCalls = Pick<
  Handlers,
  'getSavedWork' | 'keepEdit' | 'keepPreference' | 'keepRun' | 'dropRun' | 'renameRun'
>;

const EDIT = codecOf({ format: 'rf04-edit', version: 1, noun: 'record of the editor', schema: editSchema });
const PREFERENCES = codecOf<{ values: Preferences }>({
  format: 'rf04-preferences',
  version: 1,
  noun: 'preferences file',
  schema: z.object({ values: z.record(preferenceKey, preferenceValue) }),
});
const RUN: Codec<Run> = { parse: readRun, format: (run) => `${JSON.stringify(run)}\n` };

const MAX_PREFERENCES = 200;
/** Long enough to gather the changes of one drag or one burst of keys. */
const SAVE_DELAY_MS = 100;
const RETRY_MS = 5000;
const MAX_TESTS = 50;

/** Those that are kept only while they are among the latest. An earlier release kept one, as last-test.json. */
const isTest = (fileName: string): boolean => !fileName.startsWith('sweep-');

/** The hash keeps apart names that differ only in what a file system ignores. */
function runFileName(kind: 'test' | 'sweep', name: string): string {
  const hash = createHash('sha256').update(name).digest('hex').slice(0, 8);
  return `${kind}-${name.replace(/[^\w.-]+/g, '-').slice(0, 60)}-${hash}.json`;
}

/** The editor's settings, the preferences and the results. They are kept outside the worker, and so outlast it. */
export class SavedWork {
  private readonly editFile: StoredFile<KeptEdit>;
  private readonly preferencesFile: StoredFile<{ values: Preferences }>;
  private readonly runFiles = new Map<string, StoredFile<Run>>();
  private edit: KeptEdit | null;
  private readonly preferences: Preferences;
  /** By file name, oldest first. */
  private readonly runs = new Map<string, Run>();
  private readonly unsaved = new Map<object, () => boolean>();
  private timer: NodeJS.Timeout | null = null;

  readonly handlers: SavedWorkCalls = {
    getSavedWork: (): SavedWorkContent => ({
      edit: this.edit,
      preferences: this.preferences,
      lastTest: this.newestFirst(true).at(0) ?? null,
      tests: this.newestFirst(true),
      sweeps: this.newestFirst(false),
    }),
    keepEdit: (edit) => this.save(this.editFile, (this.edit = edit)),
    keepPreference: ({ key, value }) => {
      if (!(key in this.preferences) && Object.keys(this.preferences).length >= MAX_PREFERENCES)
        throw new InputError('There are too many preferences.', `Delete ${this.preferencesFile.path}.`);
      this.preferences[key] = value;
      this.save(this.preferencesFile, { values: this.preferences });
    },
    keepRun: ({ text }) =>
      this.keep(
        'sweep',
        readingFrom('The result', () => readRun(text)),
      ),
    dropRun: ({ name }) => this.drop(this.fileNameOf(name)),
    renameRun: ({ name, to }) => {
      const fileName = this.fileNameOf(name);
      const run = this.runs.get(fileName);
      if (!run) throw new InputError(`There is no result ${quoted(name)}.`, 'Choose one from the list.');
      if (to === name) return;
      if (this.runs.has(this.fileNameOf(to)))
        throw new InputError(`Another result is called ${quoted(to)}.`, 'Choose another name.');
      const renamed = { ...run, name: to };
      this.keep('sweep', renamed);
      // The old file goes only once the new one is there.
      if (this.runFile(runFileName('sweep', to)).write(renamed)) this.drop(fileName);
      else this.runs.delete(fileName);
    },
  };

  constructor(private readonly folder: DataFolder) {
    this.editFile = folder.file('editor.json', EDIT);
    this.preferencesFile = folder.file('preferences.json', PREFERENCES);
    this.edit = this.editFile.read();
    this.preferences = this.preferencesFile.read()?.values ?? {};
    const age = (name: string): number =>
      statSync(this.runFile(name).path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const names = filesIn(join(folder.path, 'results')).filter((name) =>
      /^(last-test|test-.*|sweep-.*)\.json$/.test(name),
    );
    for (const name of names.sort((a, b) => age(a) - age(b))) {
      const run = this.runFile(name).read();
      if (run) this.runs.set(name, run);
    }
  }

  /** Returns the run as it is kept. A sweep replaces the one of its name, and a test gets a name of its own. */
  keepMeasured(measured: Run, onDropped: (name: string) => void): Run {
    const run = measured.variable ? measured : { ...measured, name: this.nextName(measured.name) };
    this.keep(run.variable ? 'sweep' : 'test', run);
    for (const fileName of [...this.runs.keys()].filter(isTest).slice(0, -MAX_TESTS)) {
      onDropped(this.runs.get(fileName)!.name);
      this.drop(fileName);
    }
    return run;
  }

  flush(): void {
    clearTimeout(this.timer ?? undefined);
    for (const [file, write] of this.unsaved) if (write()) this.unsaved.delete(file);
    this.timer = this.unsaved.size ? setTimeout(() => this.flush(), RETRY_MS).unref() : null;
  }

  /** Numbers go on rising, also after the first tests have been dropped. */
  private nextName(wanted: string): string {
    const runs = [...this.runs.values()];
    const numbers = runs.map(({ name }) =>
      name.startsWith(`${wanted} (`) ? parseInt(name.slice(wanted.length + 2)) || 0 : 0,
    );
    const highest = Math.max(0, ...numbers);
    return freeName(highest ? `${wanted} (${highest + 1})` : wanted, runs);
  }

  private newestFirst(tests: boolean): Run[] {
    return [...this.runs].flatMap(([fileName, run]) => (isTest(fileName) === tests ? [run] : [])).reverse();
  }

  private fileNameOf(name: string): string {
    return [...this.runs].findLast(([, run]) => run.name === name)?.[0] ?? runFileName('sweep', name);
  }

  private keep(kind: 'test' | 'sweep', run: Run): void {
    const fileName = runFileName(kind, run.name);
    this.runs.delete(fileName);
    this.runs.set(fileName, run);
    this.save(this.runFile(fileName), run);
  }

  private drop(fileName: string): void {
    const file = this.runFile(fileName);
    this.runs.delete(fileName);
    this.unsaved.delete(file);
    file.remove();
  }

  private save<Content>(file: StoredFile<Content>, content: Content): void {
    this.unsaved.set(file, () => file.write(content));
    this.timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  private runFile(name: string): StoredFile<Run> {
    if (!this.runFiles.has(name)) this.runFiles.set(name, this.folder.file(join('results', name), RUN));
    return this.runFiles.get(name)!;
  }
}
