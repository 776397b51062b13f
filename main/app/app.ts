import { setTimeout as sleep } from 'node:timers/promises';
import type { AppEvent, Events, Handlers, Reply } from '../../core/api/contract';
import type { AppState } from '../../core/api/state';
import type { DoctorReport } from '../../core/boards/doctor';
import { InputError } from '../../core/common/errors';
import { usualConfig } from '../../core/radio/presets';
import { pluggedBoards } from '../boards/find';
import { radioOf } from '../boards/radio';
import { logAir } from '../emulation/air-log';
import { Emulation } from '../emulation/emulation';
import { holdsBridge } from '../firmware/arduino';
import { runDoctor } from '../jobs/doctor';
import { PacketLog } from '../log/packet-log';
import { RecordingStore } from '../log/recording-store';
import { backupFolder } from '../paths';
import { BackupStore } from '../storage/backups';
import { CrystalErrors } from '../storage/crystal-errors';
import type { DataFolder } from '../storage/data-folder';
import { EmulationStore } from '../storage/emulation-store';
import { type KeptBoard, newBoard } from '../storage/kept-board';
import { AirCalls } from './air-calls';
import { arduinoCalls } from './arduino-calls';
import { backupCalls } from './backup-calls';
import type { BoardEntry } from './board-entry';
import { BoardList } from './board-list';
import { ChosenPorts } from './chosen-ports';
import { dispatch } from './dispatch';
import { emulatorCalls } from './emulator-calls';
import { firmwareCalls } from './firmware-calls';
import { logCalls } from './log-calls';
import { Pacer } from './pacer';
import { Publisher } from './publisher';
import { radioCalls } from './radio-calls';
import type { SerialSystem } from './serial-relay';
import { signalCalls } from './signal-calls';
import { traceCalls } from './trace-calls';
import { UnfinishedLoads } from './unfinished-loads';
import type { MainThreadCalls } from './worker-protocol';

const SCAN_MS = 500;
const SAVE_MS = 500;
/** Firmware that is not on USB by then has turned it off. */
const START_MS = 1000;

/** The app behind its window: it answers the contract's calls and sends its events. */
export class App {
  private readonly emulation = new Emulation();
  private readonly pacer = new Pacer();
  private readonly publisher: Publisher;
  private readonly boards: BoardList;
  private readonly closing = new AbortController();
  private readonly calls = new Set<Promise<unknown>>();
  private readonly airCalls: AirCalls;
  private readonly handlers: Omit<Handlers, keyof MainThreadCalls>;
  private readonly store: EmulationStore;
  private readonly crystalErrors: CrystalErrors;
  private readonly log: PacketLog;
  private readonly unfinishedLoads: UnfinishedLoads;

  constructor(
    emit: (event: AppEvent) => void,
    folder: DataFolder,
    serial: SerialSystem,
    private readonly plugged = pluggedBoards(),
  ) {
    this.publisher = new Publisher((event) => {
      this.pacer.stir();
      emit(event);
    });
    const ports = new ChosenPorts(folder, serial);
    this.boards = new BoardList(this.emulation, pluggedBoards([plugged, ports]), (entry) =>
      this.welcome(entry),
    );
    this.airCalls = new AirCalls(this.boards, this.emulation.world, this.publisher);
    this.log = new PacketLog(new RecordingStore(folder));
    this.unfinishedLoads = new UnfinishedLoads(folder);
    this.crystalErrors = new CrystalErrors(folder);
    const backups = new BackupStore(backupFolder(folder.path));
    this.handlers = {
      getState: () => this.state,
      getPanels: () => this.panels,
      addBoard: ({ chip, kind }) => this.addBoard(newBoard(chip, kind)),
      removeBoard: ({ board }) => {
        const entry = this.boards.get(board);
        if (!entry.emulated && !ports.has(board))
          throw new InputError(`Board ${board} is on USB.`, 'Unplug it to remove it.');
        if (!entry.emulated && !entry.task) ports.forget(board);
        if (!entry.task) this.crystalErrors.set(board, null);
        return this.boards.remove(board);
      },
      diagnose: ({ board, buttonsHeld }) => this.diagnose(board, buttonsHeld),
      cancelTask: ({ board }) => this.boards.get(board).task?.abort.abort(),
      ...emulatorCalls(this.boards, this.emulation),
      ...arduinoCalls(this.boards, ports, this.emulation),
      ...radioCalls(this.boards, this.publisher),
      ...logCalls(this.log),
      ...this.airCalls.handlers,
      ...firmwareCalls(this.boards, this.emulation, this.publisher, backups, this.unfinishedLoads),
      ...backupCalls(this.boards, backups),
      ...signalCalls(this.boards, this.emulation.world, this.publisher, this.crystalErrors),
      ...traceCalls(this.boards),
    };
    this.store = new EmulationStore(folder);
    this.emulation.speed = 'real';
    this.emulation.nap = () => this.pacer.nap();
  }

  /** Starts with the emulated boards as they were left. Resolves after close(), and rejects if the emulator itself fails. */
  async run(): Promise<void> {
    const { air = {}, boards } = this.store.load();
    this.emulation.world.air.change(air);
    // Failing to take the preset is not fatal: the board is there, and the next use of it says what is wrong.
    const started = Promise.allSettled([...boards].map(([name, board]) => this.addBoard(board, name)));
    await Promise.all([
      this.emulation.run(),
      this.repeat(
        () => sleep(SCAN_MS),
        async () => {
          await this.boards.scanRealBoards();
          const found = this.boards.all.map(({ driver }) => driver);
          void started.then(() => this.unfinishedLoads.report(found.map(({ summary }) => summary)));
        },
      ),
      this.repeat(
        () => sleep(SAVE_MS),
        () => this.save(),
      ),
      this.repeat(this.emulation.nap, () => {
        this.boards.refreshEmulatedBoards();
        this.airCalls.followTesters();
        this.log.flush(true);
        this.publish();
      }),
    ]);
  }

  /** Cancels what is running and lets it tidy up, so that no radio is left sending. */
  async close(): Promise<void> {
    this.unfinishedLoads.close();
    for (const { task } of this.boards.all) task?.abort.abort();
    await Promise.allSettled(this.calls);
    this.closing.abort();
    this.log.close();
    this.save();
    // An emulated board can say goodbye only while its time passes.
    await Promise.all(this.boards.all.map(({ driver }) => driver.disconnect()));
    this.emulation.stop();
  }

  async call(name: string, input: unknown): Promise<Reply> {
    this.pacer.stir();
    const work = dispatch(this.handlers, name, input);
    this.calls.add(work);
    const reply = await work;
    this.calls.delete(work);
    // The window polls the status by itself, and shows a failure in its place.
    if ('failure' in reply && name !== 'readStatus')
      this.publisher.activity('error', `${reply.failure.message} ${reply.failure.remedy}`);
    this.publish();
    return reply;
  }

  private save(): void {
    const boards = this.boards.all
      .filter(({ emulated }) => emulated)
      .map(({ driver, kept }) => [driver.id, kept] as const);
    this.store.save(this.emulation.world.air.conditions, new Map(boards));
  }

  private get state(): AppState {
    const { speed, world } = this.emulation;
    const boards = this.boards.all.map((entry) => entry.state);
    return {
      boards,
      usbProblem: this.plugged.problem,
      air: world.air.conditions,
      speed,
      per: this.airCalls.per,
      log: this.log.state,
    };
  }

  private get panels(): Events['panels'] {
    return Object.fromEntries(
      this.boards.all.flatMap(({ driver, panel }) => (panel ? [[driver.id, panel]] : [])),
    );
  }

  private publish(): void {
    this.publisher.flush(this.state, this.panels);
  }

  private async repeat(pause: () => Promise<void>, work: () => void | Promise<void>): Promise<void> {
    while (!this.closing.signal.aborted) {
      await work();
      await pause();
    }
  }

  private welcome(entry: BoardEntry): void {
    const { driver, emulated } = entry;
    driver.crystalErrorPpm = this.crystalErrors.get(driver.id);
    driver.onPacket = (packet) => this.log.add(packet, driver.inUse ?? emulated?.hardware.radio.settings);
    if (!emulated) return this.publisher.activity('info', `Board ${driver.id} was plugged in.`);
    logAir(emulated, driver.onPacket);
    emulated.hardware.onWarning = (text) => this.publisher.activity('warning', `Board ${driver.id}: ${text}`);
    emulated.hardware.serial.onByte = (byte) => {
      // What the bridge and a bootloader send is not for people.
      const isBinary = driver.summary.arduino && (entry.task || entry.runsBridge);
      if (!isBinary) this.publisher.serial(driver.id, byte);
    };
  }

  private async addBoard(board: KeptBoard, name?: string): Promise<string> {
    const { driver } = this.boards.addEmulated(board, name);
    // Nobody need wait to learn that a sketch is not the bridge.
    if (board.arduino && !holdsBridge(board.flash)) return driver.id;
    await this.boards.claim([driver.id], 'starting', async () => {
      await driver.connect(START_MS);
      if (driver.reporting.packetEngine)
        await (await radioOf(driver)).write(usualConfig(board.chip, board.crystalHz));
    });
    return driver.id;
  }

  private diagnose(board: string | null, buttonsHeld: boolean): Promise<DoctorReport> {
    const ids =
      board === null
        ? this.boards.all.filter(({ emulated }) => !emulated).map(({ driver }) => driver.id)
        : [board];
    return this.boards.claim(ids, 'being examined', (entries, signal) =>
      runDoctor(
        entries.map(({ driver }) => driver),
        { usbProblem: this.plugged.problem, buttonsHeld },
        { signal },
      ),
    );
  }
}
