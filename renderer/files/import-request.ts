/** From files to the question of which set to take. */
import { describeFailure, InputError } from '../../core/common/errors';
import { checkSettings } from '../../core/findings/check';
import type { Finding } from '../../core/findings/finding';
import type { ImportedSet } from '../../core/settings/import/import';
import type { OpenedFile } from '../../core/settings/import/several-files';
import type { NamedConfig } from '../../core/settings/settings-json';
import { Store } from '../store';
import { askForFile, bytesOfFile } from '../ui/file-dialogs';

export interface Offer {
  /** The name of the file or the folder, or how many files there are. */
  title: string;
  files: OpenedFile[];
  /** What the main button says. */
  verb: string;
  onPicked(set: NamedConfig): void;
}

export interface FoundSet {
  file: OpenedFile;
  set: ImportedSet;
}

export interface Request extends Offer {
  id: number;
  /** With nothing chosen for what the files do not say. */
  found: FoundSet[];
  /** Why other files could not be read. */
  refusals: string[];
}

/** Why the last file could not be opened. */
export const openError = new Store<unknown>(null);
export const pending = new Store<Request | null>(null);
let requests = 0;

/** They are half of the page's code, and would slow its start. */
const loadReaders = (): Promise<typeof import('./readers')> => import('./readers');

/** How long files are read before the page may draw again. */
const SLICE_MS = 50;

/** The editor shows the other findings, and can mend them. These only the file's text shows, or they say that the values are not what its author meant. */
export function faultsOf(set: ImportedSet): Finding[] {
  const roots = checkSettings(set).filter(({ isRoot }) => isRoot);
  return [...roots, ...set.findings.filter(({ message }) => !roots.some((root) => root.message === message))];
}

/** Hands over the file's settings: at once if there is nothing to choose or to know, or else through the dialog. */
export async function offerFile(file: OpenedFile, verb: string, onPicked: Offer['onPicked']): Promise<void> {
  const { importAmong } = await loadReaders();
  const sets = importAmong(file, [file]);
  const plain = sets.length === 1 && sets[0].notes.length === 0 && !faultsOf(sets[0]).length;
  const found = sets.map((set) => ({ file, set }));
  pending.set(
    plain ? null : { title: file.path, files: [file], verb, onPicked, found, refusals: [], id: ++requests },
  );
  if (plain) onPicked(sets[0]);
}

/** Tries each file as the opened one, and lists all that they hold. */
export async function offerFiles(offer: Offer): Promise<void> {
  const { filesWorthTrying, importAmong, NoSettingsError } = await loadReaders();
  const found: FoundSet[] = [];
  const refusals: string[] = [];
  let sliceStart = performance.now();
  for (const file of filesWorthTrying(offer.files)) {
    try {
      found.push(...importAmong(file, offer.files).map((set) => ({ file, set })));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error.cause instanceof NoSettingsError)) refusals.push(describeFailure(error));
    }
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    sliceStart = performance.now();
  }
  if (!found.length) {
    throw new InputError(
      `${offer.title}: No register settings were found.`,
      refusals[0] ??
        "Choose the radio's source files, or the folder that holds them. Of a folder, only source code is read.",
    );
  }
  pending.set({ ...offer, found, refusals, id: ++requests });
}

/** Shows a failure in the window's banner. */
export async function withBanner(open: () => Promise<void>): Promise<void> {
  try {
    await open();
    openError.set(null);
  } catch (error) {
    openError.set(error);
  }
}

/** Lets the user pick a set from a file, and leaves the editor as it is. */
export function openForComparison(onPicked: Offer['onPicked']): void {
  askForFile(
    '',
    (file) =>
      void withBanner(async () =>
        offerFile({ path: file.name, bytes: await bytesOfFile(file) }, 'Compare', onPicked),
      ),
  );
}
