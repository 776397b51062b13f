/** When a test ran, on which boards and in what air. */
import { type BoardSummary, describeFirmware } from '../boards/board';
import type { Flaws } from '../emulation/air';
import type { ChipName } from '../radio/chips';
import type { Path } from '../reception/link';
import type { Signal } from '../reception/signal';

export interface BoardConditions {
  board: string;
  chip: ChipName | null;
  firmware: string;
  emulated: boolean;
  /** The remembered error of its crystal, which the test made up for. */
  correctedPpm?: number;
  /** Those of a board that this program emulates. */
  flaws?: Flaws;
}

export interface InterfererConditions {
  /** `same` is modulated like the sender. */
  kind: 'same' | 'carrier' | 'noise';
  frequencyHz: number;
  /** From the sender's carrier. */
  offsetHz: number;
  /** Null if it was swept. */
  levelDbm: number | null;
}

export interface AirInTest {
  /** Null if it was swept. */
  pathLossDb: number | null;
  noiseDb: number;
  /** How far the sender's carrier was moved. */
  offsetHz: number;
  interferers: InterfererConditions[];
}

/** The seed and the air are known only for boards that this program emulates. */
export interface Conditions extends Partial<AirInTest> {
  /** ISO 8601. */
  startedAt?: string;
  release: string;
  /** Null for the end of a stand-alone test that was not on this computer. */
  sender: BoardConditions | null;
  receiver: BoardConditions | null;
  /** `boards`: what each radio already held. `menus`: the stand-alone tester's. */
  settingsFrom: 'given' | 'boards' | 'menus';
  seed?: number;
  /** The air or a board's flaws were changed meanwhile, so these hold only for the start. */
  changedMeanwhile?: true;
}

export function boardConditions(
  board: BoardSummary & { crystalErrorPpm?: number; flaws?: Flaws | null },
): BoardConditions {
  const { id, chip, firmware, emulated, crystalErrorPpm, flaws } = board;
  return {
    board: id,
    chip,
    firmware: firmware ? describeFirmware(firmware) : 'not answering',
    emulated,
    ...(crystalErrorPpm && { correctedPpm: crystalErrorPpm }),
    ...(flaws && { flaws }),
  };
}

export function interfererConditions(signal: Signal, carrierHz: number): InterfererConditions {
  return {
    kind: signal.modulation ? 'same' : signal.noiseWidthHz ? 'noise' : 'carrier',
    frequencyHz: Math.round(signal.carrierHz),
    offsetHz: Math.round(signal.carrierHz - carrierHz) + 0,
    levelDbm: signal.powerDbm,
  };
}

/** `carrierHz` is where the sender really is. */
export function airInTest(path: Omit<Path, 'crystalsHz'>, carrierHz: number): AirInTest {
  const { pathLossDb, noiseDb, offsetHz, interferers } = path;
  return {
    pathLossDb,
    noiseDb,
    offsetHz,
    interferers: interferers.map((signal) => interfererConditions(signal, carrierHz)),
  };
}
