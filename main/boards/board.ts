import type { BoardSummary, LoggedPacket } from '../../core/boards/board';
import type { Examination } from '../../core/boards/doctor';
import type { Port } from '../../core/boards/port';
import type { ChipName } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import type { Parts } from './parts';

export interface ExamineOptions {
  /** The user's word that the board was switched on so that it stays in its bootloader. */
  buttonsHeld: boolean;
  /** Node's name for the system. */
  platform: string;
  signal?: AbortSignal;
}

/** A board of any kind, followed through its restarts. It cannot tell real from emulated. */
export interface Board {
  readonly id: string;
  readonly port: Port;
  readonly summary: BoardSummary;
  /** The parts that report by themselves, as far as the board is known to have them now. */
  readonly reporting: Partial<Pick<Parts, 'packetEngine' | 'panel'>>;
  /** What the user says the radio is. Clones report versions that detection gets wrong. */
  chipOverride: ChipName | null;
  /** What calibration found, if the user had that remembered. Jobs tune the radio to make up for it. */
  crystalErrorPpm?: number;
  /** The settings of the job that has the radio. */
  inUse?: RadioConfig;
  onPacket: (packet: LoggedPacket) => void;
  /** Waits for the board, and rejects with the reason and the remedy if it lacks that part. */
  need<Name extends keyof Parts>(name: Name): Promise<Parts[Name]>;
  /** Catches up with whatever is on the port now. It never rejects: a failure shows in `summary`. */
  refresh(): Promise<void>;
  /** Waits for the board to be there and to answer. */
  connect(timeoutMs?: number, signal?: AbortSignal): Promise<unknown>;
  disconnect(): Promise<void>;
  /** Finds out what keeps it from working. It only reads. */
  examine(options: ExamineOptions): Promise<Examination>;
}

/** Looks for the boards of one kind. Nothing is opened. */
export interface BoardSource {
  /** Why the last scan could not look. */
  readonly problem: string | null;
  scan(): Promise<Board[]>;
}
