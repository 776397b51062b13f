import type { Events } from '../../core/api/contract';
import { onEvent } from '../api/bridge';
import { redo, undo } from '../settings/editor';
import { openFile, pickFile, saveSettings } from './files';
import { currentTab, TAB_NAMES } from './navigation';

const COMMANDS: Record<Events['menu'], () => void> = {
  open: () => pickFile(),
  save: saveSettings,
  undo,
  redo,
};

function commandFor({ key, shiftKey }: KeyboardEvent): (() => void) | undefined {
  const tab = TAB_NAMES[Number(key) - 1];
  if (tab) return () => currentTab.set(tab);
  // While something is being typed, undo belongs to that field.
  const typing = document.activeElement?.matches('[data-typing], [type=search]');
  const history: Record<string, () => void> = typing ? {} : { z: shiftKey ? redo : undo, y: redo };
  const keys: typeof history = { o: COMMANDS.open, s: COMMANDS.save, ...history };
  return keys[key.toLowerCase()];
}

/** Connects the menu, the shortcuts, and dropping or pasting a file. */
export function listenForCommands(): void {
  onEvent('menu', (command) => COMMANDS[command]());
  window.addEventListener('keydown', (event) => {
    const command = event.ctrlKey || event.metaKey ? commandFor(event) : undefined;
    if (!command) return;
    event.preventDefault();
    command();
  });
  const receive = (event: Event, files: FileList | undefined): void => {
    if (!files?.length) return;
    event.preventDefault();
    void openFile(files[0]);
  };
  window.addEventListener('dragover', (event) => event.preventDefault());
  window.addEventListener('drop', (event) => receive(event, event.dataTransfer?.files));
  window.addEventListener('paste', (event) => receive(event, event.clipboardData?.files));
}
