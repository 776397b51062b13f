import { existsSync, realpathSync } from 'node:fs';
import type { ClockHz, Wiring } from '../../../core/arduino/wiring';
import type { BoardKind } from '../../../core/boards/board';
import { InputError } from '../../../core/common/errors';
import type { ChipName } from '../../../core/radio/chips';
import { quoted } from '../../../core/units/format';
import type { World } from '../../../emulator/world';
import { ArduinoBoard } from '../../boards/arduino/arduino';
import { isPortName, systemPort } from '../../boards/arduino/system-ports';
import type { Board } from '../../boards/board';
import { pluggedBoards } from '../../boards/find';
import { addArduino, type ArduinoSetup } from '../../emulation/arduino';
import { Emulation } from '../../emulation/emulation';
import { arduinoFlash, BRIDGE, readAvrImage } from '../../firmware/arduino';
import { bootableFlash } from '../../firmware/bundled';
import { note } from '../output/print';

export interface BoardOptions {
  emulate?: boolean;
  /** Of the emulated boards, the sender's first. The last applies to the rest. */
  emulatedBoard?: BoardKind[];
  board?: string[];
  clock?: ClockHz;
  pins?: Wiring;
  /** A backup or a whole-flash .hex file for the emulated boards. */
  flash?: string;
  seed?: number;
  pathLoss?: number;
  crystal?: number;
  /** Of each emulated board, where they differ. */
  crystals?: { hz?: number; errorPpm?: number }[];
  /** Which of the emulated boards sends, if that is not the first. */
  sender?: number;
  /** For real boards it overrides detection. */
  chip?: ChipName;
}

const OR_EMULATE = 'or add --emulate to use emulated ones.';

export async function findRealBoards(
  ids: string[] | undefined,
  count: number,
  plugged = pluggedBoards(),
): Promise<Board[]> {
  const serial = new Map(ids?.filter(isPortName).map((path) => [path, new ArduinoBoard(systemPort(path))]));
  const found = ids?.every(isPortName) ? [] : await plugged.scan();
  const list = serial.size
    ? `${ids!.length} ${ids!.length === 1 ? 'was' : 'were'} named.`
    : found.length
      ? `Connected: ${found.map(({ id }) => id).join(', ')}.`
      : (plugged.problem ?? 'None is connected.');
  const chosen = ids?.map((id) => {
    const named = serial.has(id)
      ? [serial.get(id)!]
      : found.filter(({ port }) => port.id === id || port.longId === id);
    if (named.length === 1) return named[0];
    throw new InputError(
      `There is ${named.length ? 'more than one' : 'no'} board ${quoted(id)}. ${list}`,
      `Use an ID from "rf04 boards" or a port from "rf04 ports", ${OR_EMULATE}`,
    );
  });
  if ((chosen ?? found).length !== count) {
    throw new InputError(
      `This needs ${count === 1 ? 'one board' : `${count} boards`}. ${list}`,
      `Plug boards in and choose them with --board, ${OR_EMULATE}`,
    );
  }
  const places = chosen?.map((board) =>
    serial.has(board.id) && existsSync(board.id) ? realpathSync(board.id) : board,
  );
  if (places && new Set(places).size !== count)
    throw new InputError('The same board was named twice.', 'Name different boards.');
  return chosen ?? found;
}

const release = (boards: Board[]): Promise<unknown> => Promise.all(boards.map((board) => board.disconnect()));

export function arduinoSetup({
  clock: clockHz = 16e6,
  pins,
  flash = BRIDGE,
}: BoardOptions): Omit<ArduinoSetup, 'name' | 'chip'> {
  return { clockHz, wiring: pins, flash: arduinoFlash(readAvrImage(flash, clockHz)) };
}

function emulateBoards(emulation: Emulation, options: BoardOptions, chips: ChipName[]): Board[] {
  const { emulatedBoard: kinds = ['smartrf04eb'], sender = 0, flash, clock, pins } = options;
  if (kinds.length > chips.length)
    throw new InputError('This needs one board, and --emulated-board names two.', 'Name one.');
  if (!kinds.includes('arduino') && (clock || pins))
    throw new InputError(
      '--clock and --pins only apply to an Arduino.',
      'Add --emulated-board arduino, or leave them out.',
    );
  if (flash === BRIDGE && kinds.includes('smartrf04eb'))
    throw new InputError('The bridge is for an Arduino.', 'Add --emulated-board arduino.');
  return chips.map((chip, index) => {
    const { hz: crystalHz = options.crystal, errorPpm } = options.crystals?.[index] ?? {};
    const radio = { name: 'AB'[index], chip, crystalHz };
    const { hardware, driver } =
      kinds.at(index === sender ? 0 : -1) === 'arduino'
        ? addArduino(emulation, { ...radio, ...arduinoSetup(options) })
        : emulation.add(radio, flash === undefined ? undefined : bootableFlash(flash));
    if (errorPpm) hardware.setFlaws({ crystalErrorPpm: errorPpm });
    return driver;
  });
}

/** Runs `work` on one board for each of `chips`: fresh emulated ones with those radios, or real ones. `freeze` ends emulated time early. */
export async function withBoards<T>(
  options: BoardOptions,
  chips: ChipName[],
  work: (boards: Board[], world?: World, freeze?: () => void) => Promise<T>,
): Promise<T> {
  if (options.emulate) {
    const emulation = new Emulation(options.seed);
    emulation.world.air.change({ pathLossDb: options.pathLoss });
    const boards = emulateBoards(emulation, options, chips);
    return emulation.during(() => work(boards, emulation.world, () => emulation.stop()));
  }
  if (options.emulatedBoard || options.pins)
    throw new InputError(
      '--emulated-board and --pins only apply to emulated boards.',
      'Add --emulate, or leave them out.',
    );
  if (options.pathLoss !== undefined || options.seed !== undefined || options.flash !== undefined) {
    throw new InputError(
      '--path-loss, --seed and --flash only apply to emulated boards.',
      'Add --emulate, or leave them out.',
    );
  }
  const boards = await findRealBoards(options.board, chips.length);
  const { CrystalErrors } = await import('../../storage/crystal-errors');
  const remembered = CrystalErrors.ofUser((problem) => note(`Warning: ${problem}`));
  for (const board of boards) board.crystalErrorPpm = remembered.get(board.id);
  // Only the first: the receiver in a test may well be another chip.
  boards[0].chipOverride = options.chip ?? null;
  return work(boards).finally(() => release(boards));
}

/** Runs `work` on the boards that were named, or else on all there are, which may be none. */
export async function withAllBoards<T>(
  options: BoardOptions,
  work: (boards: Board[], usbProblem: string | null) => Promise<T>,
): Promise<T> {
  const { emulate, emulatedBoard, pins, flash, board, chip = 'CC1101' } = options;
  if (emulate || emulatedBoard || pins || board || flash !== undefined)
    return withBoards(options, board?.map(() => chip) ?? [chip, chip], (boards) => work(boards, null));
  const plugged = pluggedBoards();
  const boards = await plugged.scan();
  return work(boards, plugged.problem).finally(() => release(boards));
}
