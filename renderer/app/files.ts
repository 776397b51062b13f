import { readingFrom } from '../../core/errors';
import { toSettings } from '../../core/settings/settings';
import { readSettingsJson } from '../../core/settings/settings-json';
import { checkFileSize, decodeText } from '../../core/text';
import { chooseImage } from '../firmware/choice';
import { changeSettings, history } from '../settings/editor';
import { Store } from '../store';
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
    readingFrom(file.name, () => checkFileSize(file.size));
    openText(file.name, decodeText(new Uint8Array(await file.arrayBuffer())));
    openError.set(null);
  } catch (error) {
    openError.set(error);
  }
}

export function pickFile(accept = ''): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.onchange = () => input.files?.[0] && void openFile(input.files[0]);
  input.click();
}

/** As a download, for which Electron shows its save dialog. */
export function saveSettings(): void {
  const { name, config } = history.value.present;
  const href = URL.createObjectURL(
    new Blob([`${JSON.stringify(toSettings(config, name), null, 2)}\n`], { type: 'application/json' }),
  );
  Object.assign(document.createElement('a'), {
    href,
    download: `${name.replace(/\.json$/i, '') || 'settings'}.json`,
  }).click();
  URL.revokeObjectURL(href);
}
