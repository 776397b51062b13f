import type { LoadProgress, LoadResult } from '../../core/board';
import { Failure, JobError } from '../../core/errors';
import { applicationIn } from '../../core/firmware/backup';
import { requireLoadable, toFlash } from '../../core/firmware/image';
import type { Memory } from '../../core/firmware/intel-hex';
import {
  bootloaderIn,
  ERASED,
  LOCK_PAGE,
  PAGE_SIZE,
  pageOf,
  SIGNATURE_PAGE,
} from '../../core/firmware/layout';
import { range, sameBytes } from '../../core/numbers';
import type { Board, Connection } from '../boards/board';
import type { Link } from '../boards/link';
import { REQUEST } from '../boards/protocol';
import { UsbError } from '../boards/usb-errors';
import { type Guard, HOLD_BUTTONS } from './guard';
import { readFlash, readPage, tryPage, USE_PROGRAMMER } from './probe';

export interface LoadOptions {
  /** Without one, nothing is written through a bootloader that is not ours. */
  guard?: Guard;
  signal?: AbortSignal;
  onProgress?(progress: LoadProgress): void;
}

/** The board stays on the bus for a moment after it has acknowledged a restart. */
const LEAVING_MS = 40;
const BLANK_PAGE = new Uint8Array(PAGE_SIZE).fill(ERASED);
const NOT_STARTABLE = 'Nothing half-written will start: the board waits in its bootloader.';
const LOAD_AGAIN = 'Load firmware again.';

/** The firmware is at fault for a stall only if it lacks the request, and here it was expected to have it. */
function duringLoad(error: unknown, state: string): unknown {
  if (!(error instanceof Failure)) return error;
  const stalled = error instanceof UsbError && error.fault === 'stall';
  const remedy = stalled ? `${LOAD_AGAIN} If it refuses again: ${USE_PROGRAMMER}` : error.remedy;
  return new JobError(`${error.message} ${state}`, remedy, error);
}

export async function restart(board: Board, where: 'application' | 'bootloader'): Promise<void> {
  const { link } = await board.connect();
  await link.write(REQUEST.restart, undefined, 0, where === 'bootloader' ? 1 : 0);
  await board.disconnect();
  await board.port.clock.sleep(LEAVING_MS);
}

async function hasOurBootloader({ link }: Connection): Promise<boolean> {
  const first = await tryPage(link, 0);
  return first !== null && bootloaderIn(first) === 'ours';
}

async function enterBootloader(board: Board): Promise<Connection> {
  if ((await board.connect()).firmware.kind !== 'bootloader') await restart(board, 'bootloader');
  const connection = await board.connect();
  if (connection.firmware.kind === 'bootloader') return connection;
  throw new JobError(`Board ${board.id} did not stay in its bootloader.`, HOLD_BUTTONS);
}

/** The port is all that names a board, so another one may have been plugged in meanwhile. */
async function requireSameBoard(connection: Connection, saved: Uint8Array | undefined): Promise<void> {
  const now = saved && (await readFlash(connection));
  const same = now
    ? range(LOCK_PAGE).every(
        (page) => page === SIGNATURE_PAGE || sameBytes(pageOf(now, page), pageOf(saved, page)),
      )
    : await hasOurBootloader(connection);
  if (same) return;
  throw new JobError(
    `The flash of board ${connection.link.port.id} does not read as it did a moment ago.`,
    `Check that it is the same board. ${LOAD_AGAIN}`,
  );
}

async function verifyPage(link: Link, page: number, data: Uint8Array): Promise<void> {
  if (sameBytes(await readPage(link, page), data)) return;
  throw new JobError(
    `Page ${page} of board ${link.port.id} read back differently from what was written.`,
    LOAD_AGAIN,
  );
}

async function writePage(link: Link, page: number, data: Uint8Array): Promise<void> {
  await link.write(REQUEST.writePage, data, 0, page);
  await verifyPage(link, page, data);
}

/** The first write is the real test of the inferred request. */
async function requireBootloaderIntact(link: Link, saved: Uint8Array, backupPath: string): Promise<void> {
  for (const page of range(SIGNATURE_PAGE)) {
    const holds = async (): Promise<boolean> => sameBytes(await readPage(link, page), pageOf(saved, page));
    if ((await holds()) || (await holds())) continue;
    throw new JobError(
      `The first write changed page ${page} of the bootloader on board ${link.port.id}, so loading stopped.`,
      `Turn ${backupPath} into a .hex file with "rf04 firmware export", and write that with a C2 adapter.`,
    );
  }
}

/** Writes and verifies an application, and leaves the board in its bootloader. */
export async function writeImage(
  board: Board,
  image: Memory,
  { guard, signal, onProgress }: LoadOptions = {},
): Promise<{ pages: number[]; backup: string | null }> {
  const lastPage = requireLoadable(image).pages.at(-1)!;
  const flash = toFlash(image);
  // The signature goes first and comes back last, so that the bootloader never starts half an image.
  const body = range(lastPage + 1).slice(SIGNATURE_PAGE + 1);
  const pages = [...body, SIGNATURE_PAGE];
  const report = (stage: LoadProgress['stage'], done: number): void => {
    if (signal?.aborted && stage !== 'starting')
      throw new JobError(`Loading board ${board.id} was cancelled.`, LOAD_AGAIN);
    onProgress?.({ stage, verifiedPages: pages.slice(0, done), totalPages: pages.length });
  };

  const first = await board.connect();
  let backup: Awaited<ReturnType<Guard['clear']>> | null = null;
  if (!(await hasOurBootloader(first))) {
    if (!guard)
      throw new JobError(
        `Board ${board.id} has a bootloader that is not RF04 Studio's. Nothing was written.`,
        USE_PROGRAMMER,
      );
    report('saving', 0);
    backup = await guard.clear(first);
  }

  let state = 'It has its old firmware, or waits in its bootloader.';
  try {
    report('entering', 0);
    const connection = await enterBootloader(board);
    const { link } = connection;
    await requireSameBoard(connection, backup?.flash);
    await writePage(link, SIGNATURE_PAGE, BLANK_PAGE).finally(
      () => backup && requireBootloaderIntact(link, backup.flash, backup.path),
    );
    state = NOT_STARTABLE;
    for (const [done, page] of body.entries()) {
      report('writing', done);
      await writePage(link, page, pageOf(flash, page));
    }
    // A later write may have landed on an earlier page.
    for (const page of body) await verifyPage(link, page, pageOf(flash, page));
    report('writing', body.length);
    state = 'It has the new firmware, or waits in its bootloader.';
    await writePage(link, SIGNATURE_PAGE, pageOf(flash, SIGNATURE_PAGE)).catch(async (error) => {
      await writePage(link, SIGNATURE_PAGE, BLANK_PAGE);
      state = NOT_STARTABLE;
      throw error;
    });
  } catch (error) {
    throw duringLoad(error, state);
  }
  report('starting', pages.length);
  return { pages, backup: backup?.path ?? null };
}

export async function loadFirmware(
  board: Board,
  image: Memory,
  options: LoadOptions = {},
): Promise<LoadResult> {
  const { pages, backup } = await writeImage(board, image, options);
  await restart(board, 'application').catch((error) => {
    throw new JobError(
      `Board ${board.id} has the new firmware, verified, but did not restart.`,
      'Switch it off and on.',
      error,
    );
  });
  // An application is free to turn USB off, so not coming back is no failure of the load.
  const firmware = await board.connect().then(
    (connection) => connection.firmware,
    () => null,
  );
  const { emulated } = board.port;
  return { emulated, bytes: image.size, pages: pages.length, verified: true, firmware, backup };
}

/** Puts back the application from a whole flash. The bootloader and the lock page stay as they are. */
export function restoreBackup(
  board: Board,
  { flash }: { flash: Uint8Array },
  options: LoadOptions = {},
): Promise<LoadResult> {
  return loadFirmware(board, applicationIn(flash), options);
}
