import type { BoardSummary, ConsentRequest, LoadProgress } from '../boards/board';
import type { AirConditions, Flaws } from '../emulation/air';
import type { TrafficCounts } from '../jobs/traffic';
import type { PacketFilter } from '../log/packets';
import type { Hearing } from '../per/stand-alone';
import type { PerResult } from '../per/statistics';
import type { TraceSummary } from '../trace/trace';

export type Speed = 'real' | 'max';

/** What a board can be busy with. */
export type Task =
  | 'starting'
  | 'using the radio'
  | 'loading firmware'
  | 'saving a backup'
  | 'being examined'
  | 'PER test'
  | 'sweep'
  | 'sending packets'
  | 'receiving packets'
  | 'transmitting'
  | 'measuring RSSI'
  | 'scanning'
  | 'capturing'
  | 'replaying'
  | 'calibrating';

/** A board's stand-alone tester, while it is in a test or shows the result of one. */
export interface TesterState {
  role: 'master' | 'slave';
  run: number;
  /** `sent`: the master has finished, and has not heard the slave's result. */
  phase: 'waiting' | 'running' | 'sent' | 'done';
  packets: number;
  sent: number;
  result: PerResult | null;
  /** Only from a slave that waits for its master, and has firmware that tells. */
  hearing?: Hearing;
}

export interface BoardState extends BoardSummary {
  task: Task | null;
  load: LoadProgress | null;
  /** The load waits until this is answered. */
  consent: ConsentRequest | null;
  /** Counts the loads that have ended, well or badly, since each may have changed the flash. */
  loads: number;
  /** The latest counts from sending or receiving packets. */
  traffic: TrafficCounts | null;
  tester: TesterState | null;
  chipOverridden: boolean;
  /** Whether this program emulates it, and so can work its switches and jacks. One on USB/IP is only `emulated`. */
  builtIn: boolean;
  /** Null unless it is built in. */
  flaws: Flaws | null;
  /** What is plugged into an emulated board's microphone jack: a tone in hertz, or a file's name. */
  microphone: number | string | null;
  /** The name of the file that an emulated Arduino was given. */
  program?: string;
  /** The crystal of a built-in board's radio. It follows the settings that the board is given. */
  crystalHz?: number;
  /** The remembered error of its crystal, which jobs make up for. */
  crystalErrorPpm?: number;
}

export interface PerRun {
  /** Null for the end of a stand-alone test that is not being watched. */
  sender: string | null;
  receiver: string | null;
  packets: number;
  running: boolean;
  /** The boards' own testers ran it. */
  standAlone?: true;
  result: PerResult;
}

export const LOG_FORMATS = ['csv', 'pcapng', 'rf04log'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

/** For the recordings that the app makes by itself, all together. */
export const RECORDING_LIMIT = { minBytes: 1e6, usualBytes: 1e9, maxBytes: 1e13 };

export interface RecordingSpace {
  usedBytes: number;
  automaticBytes: number;
  limitBytes: number;
}

export interface LogState {
  /** The recording that is being written. */
  live: Omit<RecordingInfo, 'bytes'> | null;
  space: RecordingSpace;
  /** The earlier recording that is shown in place of the live one. */
  reopened: string | null;
  filter: PacketFilter;
  generation: number;
  /** Records that pass the filter, so far. A packet has one for each board that sent or heard it. */
  count: number;
  /** The packets that those make. */
  rows: number;
  damaged: number;
  searching: boolean;
  problem: string | null;
}

export interface RecordingInfo {
  name: string;
  bytes: number;
  /** It is removed when its turn comes. */
  automatic: boolean;
}

export interface TraceState extends TraceSummary {
  recording: boolean;
}

/** Everything slow-moving that the window shows. */
export interface AppState {
  boards: BoardState[];
  /** Why real boards cannot be looked for. */
  usbProblem: string | null;
  air: AirConditions;
  speed: Speed;
  per: PerRun | null;
  log: LogState;
}

export interface Activity {
  /** Milliseconds since 1970. */
  time: number;
  level: 'info' | 'warning' | 'error';
  text: string;
}
