import type { Input } from '../../core/api/contract';
import type { BoardState, Task, TesterState } from '../../core/api/state';
import type { ConsentRequest, LoadProgress } from '../../core/boards/board';
import type { PanelInputs, PanelState } from '../../core/boards/panel';
import { InputError, readingFrom } from '../../core/common/errors';
import { decodeWav } from '../../core/files/wav';
import type { TrafficCounts } from '../../core/jobs/traffic';
import { DEFAULT_CRYSTAL_HZ } from '../../core/radio/config';
import { Arduino } from '../../emulator/arduino/arduino';
import type { Board } from '../boards/board';
import type { EmulatedArduino } from '../emulation/arduino';
import type { EmulatedBoard, EmulatedHardware } from '../emulation/emulation';
import type { TraceRecorder } from '../emulation/trace-recorder';
import { holdsBridge } from '../firmware/arduino';
import type { KeptBoard } from '../storage/kept-board';

/** Long enough for any firmware's debouncing, however quick the click. */
const MIN_HOLD_MS = 60;

/** A board in the app's list, and what it is busy with. */
export class BoardEntry {
  task: { name: Task; abort: AbortController } | null = null;
  load: LoadProgress | null = null;
  loads = 0;
  question: { request: ConsentRequest; answer(agreed: boolean): void } | null = null;
  traffic: TrafficCounts | null = null;
  recorder: TraceRecorder | null = null;
  /** The name of the file that an emulated Arduino was given. */
  program: string | null = null;
  private microphone: BoardState['microphone'] = null;
  private inputs: Promise<void> = Promise.resolve();

  constructor(
    readonly driver: Board,
    readonly emulated: EmulatedBoard | EmulatedArduino | null,
  ) {}

  get state(): BoardState {
    const { summary } = this.driver;
    // Only the studio firmware names the radio, but we know what an emulated board was built with.
    const chip = summary.chip ?? this.emulated?.hardware.options.chip ?? null;
    const chipOverridden = this.driver.chipOverride !== null;
    const flaws = this.emulated?.hardware.flaws ?? null;
    return {
      ...summary,
      chip,
      chipOverridden,
      builtIn: this.emulated !== null,
      task: this.task?.name ?? null,
      load: this.load,
      consent: this.question?.request ?? null,
      loads: this.loads,
      traffic: this.traffic,
      tester: this.tester,
      flaws,
      microphone: this.microphone,
      program: this.program ?? undefined,
      crystalHz: this.crystalHz,
      crystalErrorPpm: this.driver.crystalErrorPpm,
    };
  }

  /** Only an emulated radio's is known. */
  get crystalHz(): number | undefined {
    return this.emulated?.hardware.radio.settings.crystalHz;
  }

  /** An emulated board gets the crystal that its settings are made for, as it does on the command line. */
  fitCrystal({ crystalHz }: { crystalHz: number }): void {
    this.emulated?.hardware.radio.fitCrystal(crystalHz);
  }

  /** What is stored of an emulated board. */
  get kept(): KeptBoard {
    const { hardware, program } = this;
    const { options, flaws, mcu } = hardware;
    const crystalHz = this.crystalHz === DEFAULT_CRYSTAL_HZ ? undefined : this.crystalHz;
    const board = { chip: options.chip, crystalHz, flaws, flash: mcu.flash.bytes };
    if (!(hardware instanceof Arduino)) return board;
    return {
      ...board,
      arduino: {
        clockHz: hardware.options.clockHz,
        wiring: hardware.wiring,
        program,
        eeprom: hardware.mcu.eeprom.memory,
      },
    };
  }

  /** For an emulated Arduino, also before the driver has heard from it. */
  get runsBridge(): boolean {
    const { firmware } = this.driver.summary;
    return firmware ? firmware.kind === 'bridge' : holdsBridge(this.hardware.mcu.flash.bytes);
  }

  get tester(): TesterState | null {
    return this.driver.reporting.panel?.tester ?? null;
  }

  /** An emulated board's comes from its pins, a real one's from the studio firmware. */
  get panel(): PanelState | null {
    return this.emulated?.hardware.panel ?? this.driver.reporting.panel?.state ?? null;
  }

  get hardware(): EmulatedHardware {
    if (this.emulated) return this.emulated.hardware;
    throw new InputError(
      `Board ${this.driver.id} is ${this.driver.port.emulated ? 'emulated by another program' : 'a real one'}.`,
      'Use its own switches, or a board that was added here.',
    );
  }

  get arduino(): Arduino {
    if (this.hardware instanceof Arduino) return this.hardware;
    throw new InputError(`Board ${this.driver.id} is a SmartRF04EB.`, 'Choose an emulated Arduino.');
  }

  get smartRf04(): EmulatedBoard['hardware'] {
    if (!(this.hardware instanceof Arduino)) return this.hardware;
    throw new InputError(
      `Board ${this.driver.id} is an Arduino, which has no such control.`,
      'Choose an emulated SmartRF04EB.',
    );
  }

  /** Cancelling the task counts as no. */
  askConsent(request: ConsentRequest): Promise<boolean> {
    const { signal } = this.task!.abort;
    return new Promise<boolean>((answer) => {
      this.question = { request, answer };
      if (signal.aborted) answer(false);
      signal.addEventListener('abort', () => answer(false));
    }).finally(() => (this.question = null));
  }

  setMicrophone(source: Input<'setMicrophone'>['source']): void {
    const isFile = source !== null && typeof source === 'object';
    this.smartRf04.microphone.play(
      isFile ? readingFrom(source.name, () => decodeWav(Buffer.from(source.base64, 'base64'))) : source,
    );
    this.microphone = isFile ? source.name : source;
  }

  /** Presses and releases take their turns, each lasting long enough to be noticed. */
  async setInputs({ pot, ...switches }: Partial<PanelInputs>): Promise<void> {
    const hardware = this.smartRf04;
    if (pot !== undefined) hardware.setInputs({ pot });
    if (Object.keys(switches).length === 0) return;
    await (this.inputs = this.inputs.then(() => {
      hardware.setInputs(switches);
      return this.driver.port.clock.sleep(MIN_HOLD_MS);
    }));
  }
}
