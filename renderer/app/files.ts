import type { Events } from '../../core/api/contract';
import { Failure, readingFrom } from '../../core/common/errors';
import { decodeText } from '../../core/files/text';
import { applicationIn, BACKUP_ENDING, parseBackup } from '../../core/firmware/backup';
import { formatIntelHex } from '../../core/firmware/intel-hex';
import { RECORDING_EXTENSION } from '../../core/log/recording-format';
import { RUN_FORMAT } from '../../core/per/runs';
import { exportFileName, exportSettings } from '../../core/settings/export/export';
import type { NamedConfig } from '../../core/settings/settings-json';
import { call } from '../api/bridge';
import { offerFile, offerFiles, openError, withBanner } from '../files/import-request';
import { type Selection, selectionOfEntries, selectionOfFiles, selectionOfFolder } from '../files/selection';
import { chooseImage } from '../firmware/choice';
import { showLog } from '../log/dock-state';
import { kindOf, openRun } from '../results/runs';
import { history, openSettings } from '../settings/editor';
import { openSignal, showBytes } from '../signals/shown';
import { askForFile, askForFiles, base64Of, bytesOfFile, textOfFile } from '../ui/file-dialogs';
import { saveFile } from '../ui/save-file';
import { currentTab } from './navigation';

const PIECE_BYTES = 256 * 1024;

/** As Intel HEX, or null if the file holds none. A backup gives its application, as restoring it would. */
function firmwareIn(fileName: string, text: string): string | null {
  if (fileName.toLowerCase().endsWith(BACKUP_ENDING))
    return readingFrom(fileName, () => formatIntelHex(applicationIn(parseBackup(text).flash)));
  return /\.(hex|ihx)$/i.test(fileName) || text.trimStart().startsWith(':') ? text : null;
}

function editSettings({ name, config }: NamedConfig): void {
  openSettings(config, name);
  if (currentTab.value !== 'Registers') currentTab.set('Radio');
}

async function showRun(fileName: string, text: string): Promise<void> {
  currentTab.set(kindOf(await openRun(fileName, text)) === 'tests' ? 'PER' : 'Sweep');
}

export function openRunFile(file: File): Promise<void> {
  return withBanner(async () => showRun(file.name, await textOfFile(file)));
}

/** A Flipper's recording with a preset of its own holds settings too. */
function holdsOnlySignal(text: string): boolean {
  const isFlippers = /^RAW_Data:/m.test(text) && !/^Custom_preset_data:/im.test(text);
  return isFlippers || /^[^}]{0,100}"format":\s*"rf04-signal"/.test(text);
}

async function openBytes(fileName: string, bytes: Uint8Array): Promise<void> {
  const content = decodeText(bytes);
  if (content.slice(0, 100).includes(`"${RUN_FORMAT}"`)) return showRun(fileName, content);
  if (holdsOnlySignal(content)) {
    currentTab.set('Signals');
    return showBytes(fileName, bytes);
  }
  const text = firmwareIn(fileName, content);
  if (text !== null) {
    chooseImage({ name: fileName, text });
    currentTab.set('Firmware');
    return;
  }
  await offerFile({ path: fileName, bytes }, 'Open', editSettings);
}

function openSelection(selection: Selection | Promise<Selection>): Promise<void> {
  return withBanner(async () => offerFiles({ ...(await selection), verb: 'Open', onPicked: editSettings }));
}

/** Piece by piece, since a recording may have any size. */
export async function openRecordingFile(file: File): Promise<void> {
  let name: string | null = null;
  for (let from = 0; name === null || from < file.size; from += PIECE_BYTES) {
    const base64 = await base64Of(new File([file.slice(from, from + PIECE_BYTES)], file.name));
    name = await call('importRecording', { name, base64 });
  }
  await call('openRecording', { name });
}

function showRecording(opening: Promise<void>): Promise<void> {
  showLog('Packet log');
  return opening.then(() => openError.set(null), openError.set);
}

/** A .sub file may hold settings too, so it counts as a signal only in that tab. */
function isSignalFile(name: string): boolean {
  return (
    /\.(ook|cu8)$/i.test(name) || (currentTab.value === 'Signals' && /\.(sub|data|log|txt)$/i.test(name))
  );
}

/** Opens firmware, a signal, a backup, a recording, a result or settings, whichever the file holds. */
export function openFile(file: File): Promise<void> {
  if (file.name.toLowerCase().endsWith(RECORDING_EXTENSION)) return showRecording(openRecordingFile(file));
  if (isSignalFile(file.name)) {
    currentTab.set('Signals');
    return withBanner(() => openSignal(file));
  }
  return withBanner(async () => openBytes(file.name, await bytesOfFile(file)));
}

/** Of several files, only settings are read. */
export async function openFiles(files: File[]): Promise<void> {
  if (files.length) await (files.length > 1 ? openSelection(selectionOfFiles(files)) : openFile(files[0]));
}

/** Must be called during the event, since its items are gone afterwards. */
export function openDropped({ items, files }: DataTransfer): Promise<void> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const hasFolder = entries.some(({ isDirectory }) => isDirectory);
  return hasFolder ? openSelection(selectionOfEntries(entries)) : openFiles([...files]);
}

const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export async function openHandedFile(file: Events['file']): Promise<void> {
  if ('recording' in file) return showRecording(call('openRecording', { name: file.recording }));
  if ('failure' in file)
    return openError.set(new Failure(file.failure.kind, file.failure.message, file.failure.remedy));
  if ('base64' in file) return openFile(new File([bytesOf(file.base64)], file.name));
  return openSelection({
    title: file.title,
    files: file.files.map(({ path, base64 }) => ({ path, bytes: bytesOf(base64) })),
  });
}

export function pickFile(accept: string): void {
  askForFile(accept, (file) => void openFile(file));
}

export function pickFiles(): void {
  askForFiles({ multiple: true }, (files) => void openFiles(files));
}

export function pickFolder(): void {
  askForFiles({ webkitdirectory: true }, (files) => void openSelection(selectionOfFolder(files)));
}

export function saveSettings(): void {
  const { present } = history.value;
  void saveFile(exportFileName(present.name, 'json'), exportSettings(present, 'json').text);
}
