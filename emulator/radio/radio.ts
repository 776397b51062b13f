import type { RadioGlance } from '../../core/boards/panel';
import { FLAWLESS, type RadioFlaws } from '../../core/emulation/air';
import type { RadioUse } from '../../core/findings/sketch-rules';
import { outsideBands } from '../../core/radio/channels';
import { type ChipName, CHIPS } from '../../core/radio/chips';
import { DEFAULT_CRYSTAL_HZ, type RadioConfig } from '../../core/radio/config';
import type { TraceSink } from '../../core/trace/events';
import type { Air } from '../air/air';
import type { Clock } from '../clock';
import type { Random } from '../random';
import { ClockOutput, type GdoClock } from './clock-output';
import { RadioControl } from './control';
import { Errata } from './errata';
import { type GdoPin, GdoPins } from './gdo';
import { misuseIn } from './misuse';
import type { PacketRecord } from './packet-record';
import { Probe } from './probe';
import { RegisterFile } from './register-file';
import { SpiInterface } from './spi-interface';
import { unmodelledIn } from './unmodelled';

export interface RadioOptions {
  /** Its name in the air. */
  name: string;
  chip: ChipName;
  crystalHz?: number;
}

const UNUSED: Pick<RadioUse, 'written' | 'sentWith' | 'listenedWith' | 'heard'> = {
  written: false,
  sentWith: null,
  listenedWith: null,
  heard: false,
};

/** A CC1100, CC1101, CC1150, CC2500 or CC2550, seen from its pins. */
export class Radio {
  /** Called when a GDO pin changes; null means that the radio lets go of it. GDO1 is also SO. */
  onPin: (pin: GdoPin, level: boolean | null) => void = () => {};
  /** Called when a clock starts, changes or stops. While it runs, it overrides that pin's level. */
  onClock: (clock: GdoClock | null) => void = () => {};
  /** The level on GDO0, when that is the serial data input. */
  serialInput: () => boolean = () => false;
  onWarning: (message: string) => void = () => {};
  onPacket: (record: PacketRecord) => void = () => {};
  powered = true;
  selected = false;
  /** Of the GDO pins. */
  readonly levels: (boolean | null)[] = [null, null, null];
  readonly registers: RegisterFile;
  readonly control: RadioControl;
  private readonly gdo: GdoPins;
  private readonly spi: SpiInterface;
  private readonly errata: Errata;
  private readonly clockOutput: ClockOutput;
  private gdoClock: GdoClock | null = null;
  private nominalHz: number;
  private flaws: RadioFlaws = FLAWLESS;
  private probe: Probe | null = null;
  private used = { ...UNUSED };

  constructor(
    { name, chip, crystalHz = DEFAULT_CRYSTAL_HZ }: RadioOptions,
    private readonly clock: Clock,
    air: Air,
    random: Random,
  ) {
    const antenna = air.join(
      name,
      clock,
      () => this.control.receiver.airChanged(),
      () => this.registers.config.crystalHz,
    );
    this.nominalHz = crystalHz;
    this.errata = new Errata(clock, random);
    this.registers = new RegisterFile(CHIPS[chip], crystalHz);
    this.registers.onWrite = (address, previous) => {
      const { registers, control } = this;
      this.used.written = true;
      const misuse = misuseIn(registers, control.state, address, previous);
      for (const message of [...unmodelledIn(registers, address), ...misuse]) this.onWarning(message);
    };
    this.clockOutput = new ClockOutput(clock, (message) => this.onWarning(message));
    this.control = new RadioControl(
      clock,
      antenna,
      this.errata,
      this.registers,
      () => this.serialInput(),
      () => this.updatePins(),
      () => this.fifoChanged(),
    );
    this.control.transmitter.onPacket = this.control.receiver.onPacket = (record) => {
      this.used.heard ||= record.reception?.crcOk !== false && this.control.rxFifo.length > 0;
      this.onPacket(record);
    };
    // Most packets start with a calibration.
    let checked: RadioConfig | undefined;
    this.control.onCalibrated = () => {
      if (checked !== this.registers.config && outsideBands((checked = this.registers.config)))
        this.onWarning(`The frequency is outside the bands of the ${chip}, where a real one may not work.`);
    };
    this.gdo = new GdoPins(this.registers, this.control);
    this.spi = new SpiInterface(this.registers, this.control, this.gdo);
  }

  /** Its registers, with the crystal that it is meant to have. */
  get settings(): RadioConfig {
    return { ...this.registers.config, crystalHz: this.nominalHz };
  }

  get use(): RadioUse {
    const { used, nominalHz: crystalHz } = this;
    const [sentWith, listenedWith] = [used.sentWith, used.listenedWith].map(
      (config) => config && { ...config, crystalHz },
    );
    const { crystalErrorPpm } = this.flaws;
    return {
      ...used,
      sentWith,
      listenedWith,
      config: this.settings,
      state: this.control.state,
      crystalErrorPpm,
      read: this.control.rxFifo.popped,
    };
  }

  get glance(): RadioGlance {
    const { state, rxFifo, txFifo } = this.control;
    return { state: this.powered ? state : 'OFF', rxBytes: rxFifo.length, txBytes: txFifo.length };
  }

  /** A crystal error shows from the next time that the radio enters RX or TX. */
  setFlaws({
    crystalErrorPpm = this.flaws.crystalErrorPpm,
    errata = this.flaws.errata,
  }: Partial<RadioFlaws>): void {
    this.flaws = { crystalErrorPpm, errata };
    this.errata.enabled = errata;
    this.registers.setCrystal(this.nominalHz * (1 + crystalErrorPpm / 1e6));
    this.updateClock();
  }

  /** As if the module were changed for one with that crystal. */
  fitCrystal(crystalHz: number): void {
    if (crystalHz === this.nominalHz) return;
    this.nominalHz = crystalHz;
    this.setFlaws({});
  }

  attachProbe(sink: TraceSink): void {
    this.probe = new Probe(this, this.clock, sink);
  }

  detachProbe(): void {
    this.probe = null;
  }

  /** Either way, the chip forgets everything. */
  setPower(on: boolean): void {
    this.probe?.hold();
    this.powered = on;
    this.control.reset();
    this.used = { ...UNUSED };
    this.control.rxFifo.popped = false;
    this.probe?.release();
  }

  /** Chip select: true while CSn is low. */
  select(selected: boolean): void {
    this.selected = selected;
    if (!selected) this.spi.deselect();
    const { state, ready } = this.control;
    this.control.select(selected);
    // Unless it wakes the chip or puts it to sleep, chip select moves only SO.
    if (this.probe || state !== this.control.state || ready !== this.control.ready) this.updatePins();
    else this.updateSo();
  }

  /** One byte in on SI, one out on SO. */
  exchange(byte: number): number {
    const { probe } = this;
    if (!probe) return this.answer(byte);
    probe.hold();
    const reply = this.answer(byte);
    probe.byte(byte, reply);
    probe.release();
    return reply;
  }

  /** For a master that clocks bit by bit, and so hears the answer before it has sent the whole byte. */
  peek(firstBit: boolean): number {
    return this.spi.peek(firstBit);
  }

  private answer(byte: number): number {
    if (!this.selected) return this.levels[1] === false ? 0x00 : 0xff;
    const { config } = this.registers;
    const reply = this.spi.exchange(byte);
    if (this.registers.config !== config) this.updatePins();
    return reply;
  }

  private fifoChanged(): void {
    if (this.probe || this.gdo.showFifos) this.updatePins();
    else this.gdo.followFifos();
  }

  private updatePins(): void {
    const { state } = this.control;
    if (state === 'TX') this.used.sentWith = this.registers.config;
    else if (state === 'RX') this.used.listenedWith = this.registers.config;
    this.gdo.followFifos();
    this.setPin(0, this.gdo.level(0));
    this.updateSo();
    this.setPin(2, this.gdo.level(2));
    this.probe?.sample();
  }

  private updateSo(): void {
    this.setPin(1, this.selected ? !this.control.ready : this.gdo.level(1));
    this.updateClock();
  }

  private updateClock(): void {
    let clock = this.clockOutput.selectedBy(this.registers.config);
    if (clock && !this.putsOutClock(clock.pin)) clock = null;
    if (clock !== this.gdoClock) this.onClock((this.gdoClock = clock));
  }

  private putsOutClock(pin: GdoPin): boolean {
    const crystalRuns = this.control.ready || this.registers.field('XOSC_FORCE_ON') === 1;
    return this.powered && crystalRuns && !(pin === 1 && this.selected) && this.gdo.level(pin) !== null;
  }

  private setPin(pin: GdoPin, level: boolean | null): void {
    if (level === this.levels[pin]) return;
    this.levels[pin] = level;
    this.onPin(pin, level);
  }
}
