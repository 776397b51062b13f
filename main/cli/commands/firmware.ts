import { FIRMWARE_LABELS, type LoadResult } from '../../../core/board';
import { readingFrom } from '../../../core/errors';
import { type ImageInfo, inspectImage, requireLoadable } from '../../../core/firmware/image';
import { hex } from '../../../core/format';
import { readImage } from '../../firmware/bundled';
import { loadFirmware } from '../../firmware/loader';
import { type BoardOptions, withBoards } from '../bench';
import { type OutputOptions, print, progress, table } from '../output';
import { stopSignal } from '../stop';
import type { RadioOptions } from '../radio-options';

function infoText({ kind, loadable, reason, firstAddress, lastAddress, bytes }: ImageInfo): string {
  const span =
    firstAddress === null || lastAddress === null
      ? ''
      : `, from ${hex(firstAddress, 4)} to ${hex(lastAddress, 4)}`;
  return table([
    ['Kind', kind],
    ['Size', `${bytes} bytes${span}`],
    ['Loadable', `${loadable ? 'Yes' : 'No'}. ${reason}`],
  ]);
}

function resultText({ emulated, bytes, pages, firmware }: LoadResult): string {
  const running = firmware
    ? `It now runs ${FIRMWARE_LABELS[firmware.kind]} (ID ${hex(firmware.id, 4)}).`
    : 'The new firmware does not answer on USB.';
  return `Wrote and verified ${bytes} bytes in ${pages} pages${emulated ? ' on an emulated board' : ''}. ${running}`;
}

export function inspect(path: string, options: OutputOptions): void {
  print(options, inspectImage(readImage(path)), infoText);
}

export async function load(
  path: string,
  options: BoardOptions & RadioOptions & OutputOptions,
): Promise<void> {
  const image = readImage(path);
  readingFrom(path, () => requireLoadable(image));
  const result = await withBoards(options, [options.chip ?? 'CC1101'], ([board]) =>
    loadFirmware(board, image, {
      signal: stopSignal(),
      onProgress: ({ verifiedPages, totalPages }) =>
        progress(`${verifiedPages.length} of ${totalPages} pages verified`),
    }),
  ).finally(() => progress(''));
  print(options, result, resultText);
}
