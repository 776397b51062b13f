import { exportFileName, exportSettings } from '../../core/settings/export/export';
import type { NamedConfig } from '../../core/settings/settings-json';
import { decodeText } from '../../core/text';
import { offerSettings, withFileBytes } from '../files/import-dialog';
import { chooseImage } from '../firmware/choice';
import { changeSettings, history } from '../settings/editor';
import { askForFile, saveFile } from '../ui/file-dialogs';
import { currentTab } from './navigation';

function openBytes(fileName: string, bytes: Uint8Array): void {
  const text = decodeText(bytes);
  if (/\.(hex|ihx)$/i.test(fileName) || text.trimStart().startsWith(':')) {
    chooseImage({ name: fileName, text });
    currentTab.set('Firmware');
    return;
  }
  const onPicked = ({ name, config }: NamedConfig): void => {
    changeSettings(config, {}, name || fileName);
    if (currentTab.value !== 'Registers') currentTab.set('Radio');
  };
  offerSettings({ fileName, bytes, verb: 'Open', onPicked });
}

/** Opens firmware or settings, whichever the file holds. */
export function openFile(file: File): Promise<void> {
  return withFileBytes(file, (bytes) => openBytes(file.name, bytes));
}

export function pickFile(accept = ''): void {
  askForFile(accept, (file) => void openFile(file));
}

export function saveSettings(): void {
  const { present } = history.value;
  saveFile(exportFileName(present.name, 'json'), exportSettings(present, 'json').text);
}
