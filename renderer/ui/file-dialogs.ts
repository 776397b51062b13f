import type { OpenedBridge } from '../../core/api/bridge';
import { readingFrom } from '../../core/common/errors';
import { checkFileSize, decodeText } from '../../core/files/text';

const MAX_NOTED = 10;

type Wanted = Partial<Pick<HTMLInputElement, 'accept' | 'multiple' | 'webkitdirectory'>>;

/** Puts files under Open Recent, which a browser does not have. A picked folder goes by any one of its files. */
export function noteOpened(files: File[]): void {
  for (const file of files.slice(0, files[0]?.webkitRelativePath ? 1 : MAX_NOTED))
    if (!/\.wav$/i.test(file.name)) (window as { rf04Opened?: OpenedBridge }).rf04Opened?.(file);
}

export function askForFiles(wanted: Wanted, onFiles: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...wanted });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    noteOpened(files);
    onFiles(files);
  };
  input.click();
}

export function askForFile(accept: string, onFile: (file: File) => void): void {
  askForFiles({ accept }, ([file]) => file && onFile(file));
}

export async function bytesOfFile(file: File): Promise<Uint8Array> {
  readingFrom(file.name, () => checkFileSize(file.size));
  return new Uint8Array(await file.arrayBuffer());
}

export async function textOfFile(file: File): Promise<string> {
  return decodeText(await bytesOfFile(file));
}

export async function base64Of(file: File): Promise<string> {
  return btoa(Array.from(await bytesOfFile(file), (byte) => String.fromCharCode(byte)).join(''));
}
