import type { AirConditions, RadioFlaws } from '../air';
import type { BoardSummary, LoadProgress } from '../board';
import type { PerResult } from '../per/statistics';

export type Speed = 'real' | 'max';

export interface BoardState extends BoardSummary {
  /** What it is being used for, if anything. */
  task: string | null;
  load: LoadProgress | null;
  chipOverridden: boolean;
  /** Null for a real board. */
  flaws: RadioFlaws | null;
  /** What is plugged into an emulated board's microphone jack: a tone in hertz, or a file's name. */
  microphone: number | string | null;
}

export interface PerRun {
  sender: string;
  receiver: string;
  packets: number;
  running: boolean;
  result: PerResult;
}

/** Everything slow-moving that the window shows. */
export interface StudioState {
  boards: BoardState[];
  /** Why real boards cannot be looked for. */
  usbProblem: string | null;
  air: AirConditions;
  speed: Speed;
  per: PerRun | null;
}

export interface Activity {
  /** Milliseconds since 1970. */
  time: number;
  level: 'info' | 'warning' | 'error';
  text: string;
}
