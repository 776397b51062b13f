import { InputError } from './errors';

export const MAX_FILE_BYTES = 8 * 1024 * 1024;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    throw new InputError(
      'The file is larger than 8 MB.',
      'No usable file is that large: check that it is the right one.',
    );
  }
}

function detectEncoding([first, second]: Uint8Array): string {
  // Every format that we read starts with an ASCII character, so a zero byte gives away unmarked UTF-16.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** A file's text with LF line ends, whatever encoding it was saved in. */
export function decodeText(bytes: Uint8Array): string {
  checkFileSize(bytes.length);
  let text: string;
  try {
    text = new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder('windows-1252').decode(bytes);
  }
  // Ctrl-Z is the DOS end-of-file mark.
  const end = text.indexOf('\x1a');
  return (end < 0 ? text : text.slice(0, end))
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
