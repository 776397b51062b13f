import { readingFrom } from '../../core/errors';
import { toSettings } from '../../core/settings/settings';
import { readSettingsJson } from '../../core/settings/settings-json';
import { decodeText } from '../../core/text';
import { chooseImage } from '../firmware/choice';
import { changeSettings, history } from '../settings/editor';
import { Store } from '../store';
import { askForFile, bytesOfFile, saveFile } from '../ui/file-dialogs';
import { currentTab } from './navigation';

/** Why the last file could not be opened. */
export const openError = new Store<unknown>(null);

function openText(name: string, text: string): void {
  if (/\.(hex|ihx)$/i.test(name) || text.trimStart().startsWith(':')) {
    chooseImage({ name, text });
    currentTab.set('Firmware');
    return;
  }
  const settings = readingFrom(name, () => readSettingsJson(text));
  changeSettings(settings.config, {}, settings.name || name);
  if (currentTab.value !== 'Registers') currentTab.set('Radio');
}

/** Opens firmware or settings, whichever the file holds. */
export async function openFile(file: File): Promise<void> {
  try {
    openText(file.name, decodeText(await bytesOfFile(file)));
    openError.set(null);
  } catch (error) {
    openError.set(error);
  }
}

export function pickFile(accept = ''): void {
  askForFile(accept, (file) => void openFile(file));
}

export function saveSettings(): void {
  const { name, config } = history.value.present;
  saveFile(
    `${name.replace(/\.json$/i, '') || 'settings'}.json`,
    `${JSON.stringify(toSettings(config, name), null, 2)}\n`,
  );
}
