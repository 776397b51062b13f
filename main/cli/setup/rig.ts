import type { LoggedPacket } from '../../../core/boards/board';
import { TimeOrder } from '../../../core/log/time-order';
import type { ChipName } from '../../../core/radio/chips';
import type { RadioConfig } from '../../../core/radio/config';
import type { World } from '../../../emulator/world';
import type { Board } from '../../boards/board';
import { type BoardOptions, withBoards } from './boards';
import { impair, type ImpairmentOptions } from './impairments';

/** The boards of a job and the air between them, as plain data. */
export interface Rig {
  options: BoardOptions & ImpairmentOptions;
  chips: ChipName[];
}

export interface ReadyRig {
  boards: Board[];
  config: RadioConfig;
  world: World | undefined;
  /** Stops emulated boards for good, which would otherwise idle at full speed. */
  freeze?(): void;
}

interface Use {
  signal?: AbortSignal;
  /** The settings for the chip that the first board turns out to have. */
  configFor(chip: ChipName): RadioConfig;
  onPacket(packet: LoggedPacket): void;
}

/** Runs `work` once the boards answer and the air is as the options say. */
export function withRig<T>(
  { options, chips }: Rig,
  { signal, configFor, onPacket }: Use,
  work: (ready: ReadyRig) => Promise<T>,
): Promise<T> {
  return withBoards(options, chips, async (boards, world, freeze) => {
    // An Arduino takes a second to start, and only then tells whether it is emulated.
    await Promise.all(
      boards.filter(({ summary }) => summary.arduino).map((each) => each.connect(undefined, signal)),
    );
    const config = configFor((await boards[0].need('radioBus')).chip);
    if (world) impair(world.air, boards[options.sender ?? 0].id, config, options);
    const order = new TimeOrder(onPacket);
    // Real packets go to the disk at once: a wait for the next one could be long.
    for (const each of boards) each.onPacket = options.emulate ? (packet) => order.add(packet) : onPacket;
    return work({ boards, world, freeze, config }).finally(() => order.release());
  });
}
