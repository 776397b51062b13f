import type { Events } from '../../core/api/contract';
import { onEvent } from '../api/bridge';
import { showExport } from '../files/export-dialog';
import { showManual } from '../help/manual-dialog';
import { dialogIsOpen } from '../ui/dialog';
import { noteOpened } from '../ui/file-dialogs';
import { focusedTextField } from '../ui/text-history';
import { openDropped, openFile, openHandedFile, pickFiles, saveSettings } from './files';
import { currentTab, TAB_NAMES } from './navigation';
import { listenForEdits, takeStep } from './undo';

const DIALOG_POLL_MS = 50;

const outsideDialogs = (command: () => void) => (): void => {
  if (!dialogIsOpen()) command();
};

const COMMANDS: Record<Events['menu'], () => void> = {
  save: outsideDialogs(saveSettings),
  export: outsideDialogs(showExport),
  undo: () => takeStep('undo'),
  redo: () => takeStep('redo'),
  manual: outsideDialogs(showManual),
  shortcuts: outsideDialogs(() => showManual('window#keys')),
};

/** In Electron the menu has this shortcut, since only main's dialog can add to the recent files. */
const OPEN_KEY: Record<string, () => void> = 'rf04' in window ? {} : { o: outsideDialogs(pickFiles) };

function commandFor({
  key,
  code,
  shiftKey,
  ctrlKey,
  metaKey,
  altKey,
}: KeyboardEvent): (() => void) | undefined {
  if (key === 'F1') return COMMANDS.manual;
  // Windows reports AltGr as Ctrl+Alt.
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  const tab = TAB_NAMES[Number(key) - 1];
  if (tab) return outsideDialogs(() => currentTab.set(tab));
  const { save, undo, redo } = COMMANDS;
  const keys: typeof OPEN_KEY = {
    ...OPEN_KEY,
    s: save,
    e: COMMANDS.export,
    z: shiftKey ? redo : undo,
    y: redo,
    '/': COMMANDS.shortcuts,
  };
  // A keyboard without Latin letters goes by the key's place.
  return keys[(/^[ -~]+$/.test(key) ? key : code.replace('Key', '')).toLowerCase()];
}

/** Text that no field is waiting for, as a file. */
function pastedText({ clipboardData, defaultPrevented }: ClipboardEvent): File | undefined {
  const text = clipboardData?.getData('text') ?? '';
  const inField = focusedTextField() ?? document.activeElement?.matches('.terminal');
  return inField || defaultPrevented || !text.trim() ? undefined : new File([text], 'Pasted text');
}

async function dialogsClosed(): Promise<void> {
  // A dialog may leave the page without a close event.
  do await new Promise((resolve) => setTimeout(resolve, DIALOG_POLL_MS));
  while (dialogIsOpen());
}

/** Connects the menu, the shortcuts, files from the system, and dropping or pasting a file or text. */
export function listenForCommands(): void {
  listenForEdits();
  onEvent('menu', (command) => COMMANDS[command]());
  // Each file waits its turn, since the one before may have a question.
  let opening = Promise.resolve();
  onEvent('file', (file) => {
    opening = opening.then(dialogsClosed).then(() => openHandedFile(file));
  });
  window.addEventListener('keydown', (event) => {
    const command = commandFor(event);
    if (!command) return;
    // Or macOS would hand the key to the menu, and the command would run twice.
    event.preventDefault();
    command();
  });
  const receive = (event: Event, open: () => Promise<void>): void => {
    event.preventDefault();
    if (!dialogIsOpen()) void open();
  };
  window.addEventListener('dragover', (event) => event.preventDefault());
  // Before whatever takes the files, which may be a board's panel.
  window.addEventListener('drop', ({ dataTransfer }) => noteOpened([...(dataTransfer?.files ?? [])]), true);
  window.addEventListener('drop', (event) => {
    const dropped = event.dataTransfer;
    if (dropped?.files.length) receive(event, () => openDropped(dropped));
  });
  window.addEventListener('paste', (event) => {
    const file = event.clipboardData?.files[0] ?? pastedText(event);
    if (!file) return;
    noteOpened([file]);
    receive(event, () => openFile(file));
  });
}
