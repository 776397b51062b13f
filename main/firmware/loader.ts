import type { LoadProgress, LoadResult } from '../../core/board';
import { Failure, InputError, JobError } from '../../core/errors';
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
import { type Guard, HOLD_BUTTONS, type SavedFlash } from './guard';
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
const LOAD_AGAIN = 'Load firmware again.';

/** What the board is left with if the load stops now, and what to do beyond the error's own remedy. */
interface Outlook {
  state: string;
  advice?: string;
}

const UNTOUCHED: Outlook = { state: 'Nothing was written.' };
const UNCHANGED: Outlook = { state: 'Its flash is unchanged.' };
const OLD_OR_WAITING: Outlook = { state: 'It has its old firmware, or waits in its bootloader.' };
const WAITING: Outlook = { state: 'Nothing half-written will start: the board waits in its bootloader.' };
const NEW_OR_WAITING: Outlook = { state: 'It has the new firmware, or waits in its bootloader.' };
/** Only our bootloader is known to program the signature after the rest of its page. */
const NEW_OR_INCOMPLETE: Outlook = {
  state: `${NEW_OR_WAITING.state} If the power failed just then, the firmware may be incomplete and start all the same.`,
  advice: `If the board does not come back: ${HOLD_BUTTONS}`,
};

/** It says by itself what state the board is in. */
class StrayWrite extends JobError {}

class Mismatch extends JobError {}

function useAdapter(backupPath: string): string {
  return `Turn ${backupPath} into a .hex file with "rf04 firmware export", and write that with a C2 adapter.`;
}

function duringLoad(error: unknown, { state, advice }: Outlook): unknown {
  if (!(error instanceof Failure) || error instanceof StrayWrite || error.message.includes(state))
    return error;
  // The firmware is at fault for a stall only if it lacks the request, and here it was expected to have it.
  const refused = error instanceof Mismatch || (error instanceof UsbError && error.fault === 'stall');
  const remedy = refused ? `${LOAD_AGAIN} If that fails too: ${USE_PROGRAMMER}` : error.remedy;
  const [message, advised] = [`${error.message} ${state}`, advice ? `${remedy} ${advice}` : remedy];
  return error.kind === 'input'
    ? new InputError(message, advised, error)
    : new JobError(message, advised, error);
}

export async function restart(board: Board, where: 'application' | 'bootloader'): Promise<void> {
  const { link } = await board.connect();
  await link.write(REQUEST.restart, undefined, 0, where === 'bootloader' ? 1 : 0);
  await board.disconnect();
  await board.port.clock.sleep(LEAVING_MS);
}

/** One bad reading must not pass our bootloader off as another's. */
async function hasOurBootloader({ link }: Connection): Promise<boolean> {
  const isMarked = async (): Promise<boolean> => {
    const first = await tryPage(link, 0);
    return first !== null && bootloaderIn(first) === 'ours';
  };
  return (await isMarked()) || isMarked();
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
  throw new Mismatch(
    `Page ${page} of board ${link.port.id} read back differently from what was written.`,
    LOAD_AGAIN,
  );
}

async function writePage(link: Link, page: number, data: Uint8Array): Promise<void> {
  await link.write(REQUEST.writePage, data, 0, page);
  await verifyPage(link, page, data);
}

function removeSignature(link: Link): Promise<void> {
  return writePage(link, SIGNATURE_PAGE, BLANK_PAGE);
}

async function stillHolds(link: Link, page: number, saved: Uint8Array): Promise<boolean> {
  const matches = async (): Promise<boolean> => {
    // The studio firmware reads the lock page even if the bootloader will not.
    const data = await (page === LOCK_PAGE ? tryPage : readPage)(link, page);
    return !data || sameBytes(data, pageOf(saved, page));
  };
  return (await matches()) || matches();
}

/** The first write is the real test of the inferred request: it must have changed no page but its own. */
async function requireNoStrayWrite(link: Link, { flash, path }: SavedFlash): Promise<void> {
  for (const page of range(flash.length / PAGE_SIZE)) {
    if (page === SIGNATURE_PAGE || (await stillHolds(link, page, flash))) continue;
    const part = page < SIGNATURE_PAGE ? 'bootloader' : page < LOCK_PAGE ? 'application' : 'flash';
    throw new StrayWrite(
      `The first write changed page ${page} of the ${part} on board ${link.port.id}, so loading stopped. The board may not start.`,
      part === 'application' ? `Its flash as it was is in ${path}. ${USE_PROGRAMMER}` : useAdapter(path),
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

  let backup: SavedFlash | null = null;
  let outlook = UNTOUCHED;
  try {
    const first = await board.connect();
    if (!(await hasOurBootloader(first))) {
      if (!guard)
        throw new JobError(`Board ${board.id} has a bootloader that is not RF04 Studio's.`, USE_PROGRAMMER);
      report('saving', 0);
      backup = await guard.clear(first);
    }
    report('entering', 0);
    outlook = OLD_OR_WAITING;
    const connection = await enterBootloader(board);
    const { link } = connection;
    await requireSameBoard(connection, backup?.flash);

    if (backup) {
      outlook = {
        state: `${OLD_OR_WAITING.state} That is, unless this first write damaged the bootloader.`,
        advice: `If the board is not found even with S1 and the joystick held at power-on: ${useAdapter(backup.path)}`,
      };
      const [removal] = await Promise.allSettled([removeSignature(link)]);
      await requireNoStrayWrite(link, backup);
      if (removal.status === 'rejected') {
        outlook = (await stillHolds(link, SIGNATURE_PAGE, backup.flash)) ? UNCHANGED : OLD_OR_WAITING;
        throw removal.reason;
      }
    } else {
      // If the write went to another page, giving up would leave a damaged application with its signature.
      await removeSignature(link).catch(() => removeSignature(link));
    }

    outlook = WAITING;
    for (const [done, page] of body.entries()) {
      report('writing', done);
      await writePage(link, page, pageOf(flash, page));
    }
    // A later write may have landed on an earlier page.
    for (const page of body) await verifyPage(link, page, pageOf(flash, page));
    report('writing', body.length);
    outlook = backup ? NEW_OR_INCOMPLETE : NEW_OR_WAITING;
    await writePage(link, SIGNATURE_PAGE, pageOf(flash, SIGNATURE_PAGE)).catch(async (error) => {
      await removeSignature(link);
      outlook = WAITING;
      throw error;
    });
  } catch (error) {
    // What the board last said of itself may be the very thing that was wrong, so the next try asks again.
    if (outlook !== UNTOUCHED) await board.disconnect();
    throw duringLoad(error, outlook);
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
      `Board ${board.id} has the new firmware, verified, but did not restart.${error instanceof Failure ? ` ${error.message}` : ''}`,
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
