import type { LoadProgress, LoadResult } from '../../core/board';
import { JobError } from '../../core/errors';
import { requireLoadable, toFlash } from '../../core/firmware/image';
import type { Memory } from '../../core/firmware/intel-hex';
import {
  BOOTLOADER_MARK,
  BOOTLOADER_MARK_ADDRESS,
  ERASED,
  PAGE_SIZE,
  pageOf,
  SIGNATURE_PAGE,
} from '../../core/firmware/layout';
import { range, sameBytes } from '../../core/numbers';
import type { Board, Connection } from '../boards/board';
import type { Link } from '../boards/link';
import { OUR_MANUFACTURER, REQUEST } from '../boards/protocol';
import { UsbError } from '../boards/usb-errors';

export interface LoadOptions {
  signal?: AbortSignal;
  onProgress?(progress: LoadProgress): void;
}

const MANUFACTURER_STRING = 1;
/** The board stays on the bus for a moment after it has acknowledged a restart. */
const LEAVING_MS = 40;
const BLANK_PAGE = new Uint8Array(PAGE_SIZE).fill(ERASED);
const NOT_STARTABLE =
  'The board waits in its bootloader, and nothing half-written will start. Load firmware again.';

function readPage(link: Link, page: number): Promise<Uint8Array> {
  return link.read(REQUEST.readPage, PAGE_SIZE, 0, page);
}

/** It sends the page-read request only to firmware of ours: on TI's, its meaning is a guess. */
async function hasOurBootloader({ link, firmware }: Connection): Promise<boolean> {
  try {
    if (firmware.kind !== 'studio' && (await link.readString(MANUFACTURER_STRING)) !== OUR_MANUFACTURER)
      return false;
    const mark = (await readPage(link, 0)).subarray(BOOTLOADER_MARK_ADDRESS);
    return String.fromCharCode(...mark).startsWith(BOOTLOADER_MARK);
  } catch (error) {
    if (error instanceof UsbError && error.fault === 'stall') return false;
    throw error;
  }
}

export async function restart(board: Board, where: 'application' | 'bootloader'): Promise<void> {
  const { link } = await board.connect();
  await link.write(REQUEST.restart, undefined, 0, where === 'bootloader' ? 1 : 0);
  await board.disconnect();
  await board.port.clock.sleep(LEAVING_MS);
}

async function enterBootloader(board: Board): Promise<Link> {
  let connection = await board.connect();
  if (!(await hasOurBootloader(connection))) {
    throw new JobError(
      `Board ${board.id} has a bootloader that is not RF04 Studio's, and its write requests are not known for certain. Nothing was written.`,
      "Load the image with TI's own programmer instead.",
    );
  }
  if (connection.firmware.kind === 'bootloader') return connection.link;
  await restart(board, 'bootloader');
  connection = await board.connect();
  if (connection.firmware.kind === 'bootloader') return connection.link;
  throw new JobError(
    `Board ${board.id} did not stay in its bootloader.`,
    'Hold S1 and the joystick down while switching it on.',
  );
}

async function writePage(link: Link, page: number, data: Uint8Array): Promise<void> {
  await link.write(REQUEST.writePage, data, 0, page);
  if (sameBytes(await readPage(link, page), data)) return;
  if (page === SIGNATURE_PAGE) await link.write(REQUEST.writePage, BLANK_PAGE, 0, page);
  throw new JobError(
    `Page ${page} of board ${link.port.id} read back differently from what was written.`,
    NOT_STARTABLE,
  );
}

/** Writes and verifies an application, and leaves the board in its bootloader. Returns the pages written. */
export async function writeImage(
  board: Board,
  image: Memory,
  { signal, onProgress }: LoadOptions = {},
): Promise<number[]> {
  const lastPage = requireLoadable(image).pages.at(-1)!;
  const flash = toFlash(image);
  // The signature goes first and comes back last, so that the bootloader never starts half an image.
  const pages = [...range(lastPage + 1).slice(SIGNATURE_PAGE + 1), SIGNATURE_PAGE];
  const report = (stage: LoadProgress['stage'], done: number): void =>
    onProgress?.({ stage, verifiedPages: pages.slice(0, done), totalPages: pages.length });

  report('entering', 0);
  const link = await enterBootloader(board);
  await writePage(link, SIGNATURE_PAGE, BLANK_PAGE);
  for (const [done, page] of pages.entries()) {
    if (signal?.aborted) throw new JobError('Loading was cancelled.', NOT_STARTABLE);
    report('writing', done);
    await writePage(link, page, pageOf(flash, page));
  }
  report('starting', pages.length);
  return pages;
}

export async function loadFirmware(
  board: Board,
  image: Memory,
  options: LoadOptions = {},
): Promise<LoadResult> {
  const pages = await writeImage(board, image, options);
  await restart(board, 'application');
  // An application is free to turn USB off, so not coming back is no failure of the load.
  const firmware = await board.connect().then(
    (connection) => connection.firmware,
    () => null,
  );
  return { emulated: board.port.emulated, bytes: image.size, pages: pages.length, verified: true, firmware };
}
