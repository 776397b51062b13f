/** Every call and event between the window and main. Both transports, and the preload, are derived from this. */
import * as z from 'zod';
import type { PortListing } from '../arduino/serial';
import { PIN_COUNT, PIN_LEVELS } from '../arduino/wiring';
import { BOARD_KINDS, BUNDLED_FIRMWARE, type LoadResult, type LoggedPacket } from '../boards/board';
import type { DoctorReport } from '../boards/doctor';
import { JOYSTICK_MOVES, type PanelState } from '../boards/panel';
import type { FailureReport } from '../common/errors';
import { MAX_FILE_BYTES } from '../files/text';
import type { Finding } from '../findings/finding';
import type { BackupList, BackupSummary, FlashMap } from '../firmware/backup';
import type { ImageInfo } from '../firmware/image';
import type { KeptBits } from '../firmware/settings-block';
import { MAX_PACKET_LENGTH, MAX_PACKETS } from '../jobs/plan';
import { ENGINE_KINDS, MAX_INTERVAL_MS, type Readings } from '../jobs/traffic';
import type { PacketRow } from '../log/packet-rows';
import type { Run } from '../per/runs';
import type { PerResult } from '../per/statistics';
import { INTERFERER_KINDS, MAX_SWEEP_POINTS, SWEEP_VARIABLES } from '../per/sweeps';
import type { RadioConfig } from '../radio/config';
import type { Calibration } from '../radio/crystal';
import { type RadioStatus, STROBE_NAMES } from '../radio/status-registers';
import { byteSchema, crystalSchema } from '../settings/settings-json';
import type { Device } from '../signals/analysis';
import { MAX_REPEATS } from '../signals/formats/names';
import type { Capture } from '../signals/recorder';
import { signalSchema } from '../signals/schema';
import type { TraceLine } from '../trace/decoder';
import { TRACE_FORMATS } from '../trace/formats';
import type { Timeline } from '../trace/timeline';
import { QUANTITIES } from '../units/quantity';
import { editSchema, preferenceKey, preferenceValue, type SavedWorkContent } from './saved-work';
import {
  airSchema,
  boardSchema as board,
  chipSchema as chip,
  clockSchema,
  configSchema as config,
  flawsSchema,
  wiringSchema,
  within,
} from './schemas';
import {
  type Activity,
  type AppState,
  LOG_FORMATS,
  RECORDING_LIMIT,
  type RecordingInfo,
  type TraceState,
} from './state';

/** The largest message that a transport accepts: a whole file as text, with room for JSON's escapes. */
export const MAX_MESSAGE_BYTES = 2 * MAX_FILE_BYTES;

/** The page never names a path: it hands over the text of a file that the user picked. */
const file = z.strictObject({ name: z.string().max(260), text: z.string().max(MAX_FILE_BYTES) });
const image = z.union([z.strictObject({ bundled: z.enum([...BUNDLED_FIRMWARE, 'bridge']) }), file]);
const backup = z.strictObject({ name: z.string().max(260) });
const inputs = z
  .strictObject({
    joystick: z.enum([...JOYSTICK_MOVES, 'centre']),
    s1: z.boolean(),
    pot: z.number().min(0).max(1),
  })
  .partial();

/** Silence, a tone in hertz, or a WAV file in base 64. */
const microphone = z.union([
  z.null(),
  within(QUANTITIES.pitch),
  z.strictObject({ name: z.string().max(260), base64: z.string().max(MAX_MESSAGE_BYTES) }),
]);

const packets = z.int().min(1).max(MAX_PACKETS);
const length = z.int().min(1).max(MAX_PACKET_LENGTH);
/** By default a board's own packet engine, or else the host's. */
const engine = z.enum(ENGINE_KINDS).optional();
const test = { sender: board, receiver: board, config, engine, packets, length };
const played = {
  signal: signalSchema,
  frequencyHz: within(QUANTITIES.frequency),
  repeat: z.int().min(1).max(MAX_REPEATS),
};

export const CALLS = {
  getSavedWork: z.strictObject({}),
  keepEdit: editSchema,
  keepPreference: z.strictObject({ key: preferenceKey, value: preferenceValue }),
  /** A result that the user has opened. Those that the app measures are kept without asking. */
  keepRun: z.strictObject({ text: z.string().max(MAX_FILE_BYTES) }),
  dropRun: z.strictObject({ name: z.string().max(MAX_FILE_BYTES) }),
  /** A test that has been named is kept until it is dropped. */
  renameRun: z.strictObject({ name: z.string().max(MAX_FILE_BYTES), to: z.string().trim().min(1).max(200) }),
  getNotices: z.strictObject({}),
  dismissNotice: z.strictObject({ text: z.string().max(10_000) }),
  getState: z.strictObject({}),
  getPanels: z.strictObject({}),
  addBoard: z.strictObject({ chip, kind: z.enum(BOARD_KINDS).optional() }),
  /** An emulated board, or a serial port that was chosen. */
  removeBoard: z.strictObject({ board }),
  listPorts: z.strictObject({}),
  /** Opens a serial port, which resets its board, and remembers it. */
  connectPort: z.strictObject({ path: board }),
  exportSketch: z.strictObject({}),
  /** These four are for an emulated Arduino. The first two restart it. */
  programArduino: z.strictObject({
    board,
    image: z.union([z.strictObject({ bundled: z.literal('bridge') }), file]),
  }),
  changeArduino: z.strictObject({ board, clockHz: clockSchema.optional(), wiring: wiringSchema.optional() }),
  holdPin: z.strictObject({
    board,
    pin: z
      .int()
      .min(0)
      .max(PIN_COUNT - 1),
    level: z.enum(PIN_LEVELS),
  }),
  explainRadio: z.strictObject({ board }),
  changeAir: airSchema.partial(),
  setFlaws: z.strictObject({ board, flaws: flawsSchema.partial() }),
  typeSerial: z.strictObject({ board, text: z.string().max(10_000) }),
  setMicrophone: z.strictObject({ board, source: microphone }),
  getAudio: z.strictObject({ board, seconds: z.number().min(0).max(10) }),
  setSpeed: z.strictObject({ speed: z.enum(['real', 'max']) }),
  setInputs: z.strictObject({ board, inputs }),
  setPower: z.strictObject({ board, on: z.boolean() }),
  pressReset: z.strictObject({ board }),
  readRadio: z.strictObject({ board, crystalHz: crystalSchema }),
  writeRadio: z.strictObject({ board, config }),
  overrideChip: z.strictObject({ board, chip: chip.nullable() }),
  readStatus: z.strictObject({ board }),
  strobe: z.strictObject({ board, strobe: z.enum(STROBE_NAMES) }),
  writeFifo: z.strictObject({ board, bytes: z.array(byteSchema).min(1).max(1000) }),
  readFifo: z.strictObject({ board }),
  inspectImage: z.strictObject({ image }),
  getKeptBits: z.strictObject({ image }),
  /** `config` goes into the image's settings block, if it has one. */
  loadFirmware: z.strictObject({ board, image, config: config.optional() }),
  exportImage: z.strictObject({
    image,
    config: config.optional(),
    standalone: z.boolean(),
    clockHz: clockSchema.optional(),
  }),
  answerConsent: z.strictObject({ board, agreed: z.boolean() }),
  getFlashMap: z.strictObject({ board }),
  getBackups: z.strictObject({}),
  backUp: z.strictObject({ board }),
  restoreBackup: backup.extend({ board }),
  bootBackup: backup,
  exportBackup: backup,
  /** Null examines whatever is plugged in. */
  diagnose: z.strictObject({ board: board.nullable(), buttonsHeld: z.boolean() }),
  runPerTest: z.strictObject({ ...test, ownSettings: z.boolean().optional() }),
  runSweep: z.strictObject({
    ...test,
    name: z.string().max(200),
    variable: z.enum(SWEEP_VARIABLES),
    values: z.array(z.number()).min(1).max(MAX_SWEEP_POINTS),
    interferer: z
      .strictObject({ offsetHz: within(QUANTITIES.offset), kind: z.enum(INTERFERER_KINDS) })
      .optional(),
  }),
  runStandAlone: z.strictObject({
    board,
    role: z.enum(['master', 'slave']),
    frequencyHz: z.number(),
    rateBaud: z.number(),
    packets,
    length,
  }),
  sendPackets: z.strictObject({
    board,
    config,
    engine,
    payload: z.union([z.int().min(0).max(MAX_PACKET_LENGTH), z.array(byteSchema).max(10_000)]),
    sequence: z.boolean(),
    count: z.int().min(0).max(MAX_PACKETS),
    intervalMs: z.int().min(0).max(MAX_INTERVAL_MS),
  }),
  receivePackets: z.strictObject({ board, config, engine, length: length.optional() }),
  transmit: z.strictObject({ board, config, engine, modulated: z.boolean() }),
  measure: z.strictObject({
    board,
    config,
    engine,
    channels: z.strictObject({ first: byteSchema, last: byteSchema }).nullable(),
  }),
  /** Without `seconds`, it ends a second after the signal. */
  captureSignal: z.strictObject({ board, config, seconds: z.number().positive().max(86_400).optional() }),
  replaySignal: z.strictObject({ board, ...played, crystalHz: crystalSchema }),
  /** On the emulated air, from no board. It returns at once, and ends any earlier one. */
  playSignal: z.strictObject(played),
  nameDevices: z.strictObject({ signal: signalSchema }),
  makeSettings: z.strictObject({ signal: signalSchema, chip, frequencyHz: within(QUANTITIES.frequency) }),
  /** `reference` is a board that sends the carrier, or null for a transmitter that is on already. */
  calibrate: z.strictObject({
    board,
    reference: board.nullable(),
    referenceHz: within(QUANTITIES.frequency),
    crystalHz: crystalSchema,
  }),
  rememberCrystal: z.strictObject({ board, errorPpm: within(QUANTITIES.crystalError).nullable() }),
  getPackets: z.strictObject({ first: z.int().min(0), count: z.int().min(0).max(500) }),
  /** The same, with the records of one packet joined. */
  getPacketRows: z.strictObject({ first: z.int().min(0), count: z.int().min(0).max(500) }),
  filterLog: z.strictObject({
    board,
    kind: z.enum(['', 'tx', 'rx', 'air', 'bad']),
    search: z.string().max(1000),
  }),
  clearLog: z.strictObject({}),
  getRecordings: z.strictObject({}),
  openRecording: z.strictObject({ name: z.string().max(260).nullable() }),
  /** Copies a file in, piece by piece. Null begins one, and the answer names it. */
  importRecording: z.strictObject({
    name: z.string().max(260).nullable(),
    base64: z.string().max(MAX_MESSAGE_BYTES),
  }),
  deleteRecording: z.strictObject({ name: z.string().max(260) }),
  /** Takes an automatic recording out of the limit. The title may be empty, and the answer is its new name. */
  keepRecording: z.strictObject({ name: z.string().max(260), title: z.string().max(50) }),
  limitRecordings: z.strictObject({
    limitBytes: z.int().min(RECORDING_LIMIT.minBytes).max(RECORDING_LIMIT.maxBytes),
  }),
  /** A format starts an export, and null asks for its next piece. */
  exportLog: z.strictObject({ format: z.enum(LOG_FORMATS).nullable() }),
  /** Starting discards the board's earlier trace. Times in a trace are nanoseconds. */
  recordTrace: z.strictObject({ board, on: z.boolean() }),
  getTrace: z.strictObject({ board }),
  getTraceLines: z.strictObject({ board, first: z.int().min(0), count: z.int().min(0).max(500) }),
  findTraceLine: z.strictObject({ board, time: z.number() }),
  getTimeline: z
    .strictObject({ board, from: z.number(), to: z.number(), columns: z.int().min(1).max(10_000) })
    .refine(({ from, to }) => from < to, 'must end after it begins'),
  exportTrace: z.strictObject({ board, format: z.enum(TRACE_FORMATS) }),
  cancelTask: z.strictObject({ board }),
};

/** Names that an earlier release gave to calls. They keep working. */
export const EARLIER_NAMES = new Map<string, CallName>([['getDesk', 'getSavedWork']]);

/** What the calls return. One that is not listed returns nothing. */
interface Outputs {
  getSavedWork: SavedWorkContent;
  getNotices: string[];
  getState: AppState;
  getPanels: Record<string, PanelState>;
  /** The new board's ID. */
  addBoard: string;
  listPorts: PortListing[];
  exportSketch: string;
  explainRadio: { config: RadioConfig; state: string; findings: Finding[] };
  /** The end of what came out of the headphone jack. */
  getAudio: { sampleRate: number; samples: number[] };
  readRadio: RadioConfig;
  /** What the radio holds afterwards. */
  writeRadio: RadioConfig;
  readStatus: RadioStatus;
  readFifo: number[];
  inspectImage: ImageInfo;
  getKeptBits: KeptBits | null;
  loadFirmware: LoadResult;
  /** Intel HEX. */
  exportImage: string;
  getFlashMap: FlashMap;
  getBackups: BackupList;
  backUp: BackupSummary;
  restoreBackup: LoadResult;
  /** The new emulated board. */
  bootBackup: string;
  /** Intel HEX. */
  exportBackup: string;
  diagnose: DoctorReport;
  importRecording: string;
  keepRecording: string;
  runPerTest: PerResult;
  runSweep: Run;
  /** One that failed may still have a signal. */
  captureSignal: Capture & { failure: FailureReport | null };
  nameDevices: Device[] | null;
  makeSettings: { config: RadioConfig; notes: string[] };
  calibrate: Calibration;
  getPackets: LoggedPacket[];
  getPacketRows: PacketRow[];
  getRecordings: RecordingInfo[];
  exportLog: { base64: string; done: boolean };
  getTrace: TraceState | null;
  /** `first` is later than was asked if those lines have been dropped. */
  getTraceLines: { first: number; lines: TraceLine[] };
  findTraceLine: number;
  getTimeline: Timeline;
  exportTrace: string;
}

export interface Events {
  state: AppState;
  panels: Record<string, PanelState>;
  readings: (Readings & { board: string })[];
  /** A finished PER test, or a sweep as far as it has come. */
  run: Run;
  /** The name of the oldest test, which has made room for a new one. */
  runDropped: string;
  /** Bytes from a board's serial port, a character each. */
  serial: { board: string; bytes: string };
  activity: Activity;
  /** Problems that stay in view until they are dismissed. */
  notices: string[];
  /** A file, several, or a folder's source code, handed to the app. Main reads it, since the page knows no paths, and imports a recording. */
  file:
    | { name: string; base64: string }
    | { title: string; files: { path: string; base64: string }[] }
    | { recording: string }
    | { failure: FailureReport };
  menu: 'save' | 'export' | 'undo' | 'redo' | 'manual' | 'shortcuts';
}

export type CallName = keyof typeof CALLS;
export type Input<Name extends CallName> = z.infer<(typeof CALLS)[Name]>;
export type Output<Name extends CallName> = Name extends keyof Outputs ? Outputs[Name] : void;
export type ImageSource = z.infer<typeof image>;
export type AppEvent = { [Name in keyof Events]: { name: Name; data: Events[Name] } }[keyof Events];

/** Failures travel as values, since neither transport keeps an error's fields. */
export type Reply<Value = unknown> = { value: Value } | { failure: FailureReport };

export type Handlers = { [Name in CallName]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>> };

export type Bridge = { [Name in CallName]: (input: Input<Name>) => Promise<Reply<Output<Name>>> } & {
  subscribe(listener: (event: AppEvent) => void): void;
};
