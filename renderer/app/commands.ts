import type { Events } from '../../core/api/contract';
import { onEvent } from '../api/bridge';
import { dialogIsOpen } from '../ui/dialog';
import { showExport } from '../files/export-dialog';
import { redo, undo } from '../settings/editor';
import { openFile, openHandedFile, pickFile, saveSettings } from './files';
import { currentTab, TAB_NAMES } from './navigation';

const DIALOG_POLL_MS = 50;

const COMMANDS: Record<Events['menu'], () => void> = {
  save: saveSettings,
  export: showExport,
  undo,
  redo,
};

/** In Electron the menu has this shortcut, since only main's dialog can add to the recent files. */
const OPEN_KEY: Record<string, () => void> = 'rf04' in window ? {} : { o: () => pickFile() };

function commandFor({ key, shiftKey }: KeyboardEvent): (() => void) | undefined {
  const tab = TAB_NAMES[Number(key) - 1];
  if (tab) return () => currentTab.set(tab);
  // While something is being typed, undo belongs to that field.
  const typing = document.activeElement?.matches('[data-typing], [type=search]');
  const history: Record<string, () => void> = typing ? {} : { z: shiftKey ? redo : undo, y: redo };
  const keys: typeof history = { ...OPEN_KEY, s: COMMANDS.save, e: COMMANDS.export, ...history };
  return keys[key.toLowerCase()];
}

/** Text that no field is waiting for, as a file. */
function pastedText({ clipboardData, defaultPrevented }: ClipboardEvent): File | undefined {
  const text = clipboardData?.getData('text') ?? '';
  const inField = document.activeElement?.matches('input:read-write, textarea, .terminal');
  return inField || defaultPrevented || !text.trim() ? undefined : new File([text], 'Pasted text');
}

async function dialogsClosed(): Promise<void> {
  // A dialog may leave the page without a close event.
  do await new Promise((resolve) => setTimeout(resolve, DIALOG_POLL_MS));
  while (dialogIsOpen());
}

/** Connects the menu, the shortcuts, files from the system, and dropping or pasting a file or text. */
export function listenForCommands(): void {
  onEvent('menu', (command) => {
    if (!dialogIsOpen()) COMMANDS[command]();
  });
  // Each file waits its turn, since the one before may have a question.
  let opening = Promise.resolve();
  onEvent('file', (file) => {
    opening = opening.then(dialogsClosed).then(() => openHandedFile(file));
  });
  window.addEventListener('keydown', (event) => {
    const command = (event.ctrlKey || event.metaKey) && !dialogIsOpen() ? commandFor(event) : undefined;
    if (!command) return;
    event.preventDefault();
    command();
  });
  const receive = (event: Event, file: File | undefined): void => {
    if (!file) return;
    event.preventDefault();
    if (!dialogIsOpen()) void openFile(file);
  };
  window.addEventListener('dragover', (event) => event.preventDefault());
  window.addEventListener('drop', (event) => receive(event, event.dataTransfer?.files[0]));
  window.addEventListener('paste', (event) =>
    receive(event, event.clipboardData?.files[0] ?? pastedText(event)),
  );
}
