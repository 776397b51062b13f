import { isBuiltIn } from '../../../core/boards/port';
import {
  airInTest,
  type BoardConditions,
  boardConditions,
  type Conditions,
} from '../../../core/per/conditions';
import type { RadioConfig } from '../../../core/radio/config';
import { decodeRf } from '../../../core/radio/rf';
import type { Path } from '../../../core/reception/link';
import type { World } from '../../../emulator/world';
import { version } from '../../../package.json';
import type { Board } from '../../boards/board';

/** The two ends of a test. One that is not on this computer is null. */
export interface TestEnds {
  sender: Board | null;
  receiver: Board | null;
  world?: World;
}

export function pathOf({ sender, receiver, world }: TestEnds): Path | undefined {
  if (!sender || !receiver || !isBuiltIn(sender.port)) return undefined;
  return world?.air.pathBetween(sender.id, receiver.id);
}

/** Where a sender with these settings is on the emulated air. */
export function carrierOn({ crystalsHz, offsetHz }: Path, config: RadioConfig): number {
  return decodeRf({ ...config, crystalHz: crystalsHz[0] }).carrierFrequencyHz + offsetHz;
}

export function conditionsNow(
  ends: TestEnds,
  config: RadioConfig,
  settingsFrom: Conditions['settingsFrom'],
): Conditions {
  const { world } = ends;
  const of = (board: Board | null): BoardConditions | null =>
    board &&
    boardConditions({
      ...board.summary,
      crystalErrorPpm: settingsFrom === 'given' ? board.crystalErrorPpm : undefined,
      flaws: isBuiltIn(board.port)
        ? world?.hardware.find(({ options }) => options.name === board.id)?.flaws
        : null,
    });
  const path = pathOf(ends);
  return {
    startedAt: new Date().toISOString(),
    release: version,
    sender: of(ends.sender),
    receiver: of(ends.receiver),
    settingsFrom,
    ...(path && { ...airInTest(path, carrierOn(path, config)), seed: world!.seed }),
  };
}

/** Equal for as long as the emulated air and the boards' flaws stay as they are. */
export function stateOf(ends: TestEnds): string {
  const ids = [ends.sender?.id, ends.receiver?.id];
  const boards = ends.world?.hardware.filter(({ options }) => ids.includes(options.name));
  return JSON.stringify([pathOf(ends), boards?.map(({ flaws }) => flaws)]);
}
