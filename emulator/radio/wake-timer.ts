import { type Alarm, type Clock, SECOND, Sequencer } from '../clock';
import type { RegisterFile } from './register-file';
import type { Signals } from './signals';

/** The RC oscillator is calibrated to the crystal / 750. */
const RC_DIVISOR = 750;
const EVENT1_PERIODS = [4, 6, 8, 12, 16, 24, 32, 48];
const NO_TIMEOUT = 7;

export interface WakeTimerHost {
  event0(): void;
  event1(): void;
}

/** The RC timer behind wake-on-radio and the RX time-out. */
export class WakeTimer {
  private startedAt = 0;
  private readonly nextEvent0: Alarm;
  private readonly wakeUp: Sequencer;

  constructor(
    private readonly clock: Clock,
    private readonly registers: RegisterFile,
    private readonly signals: Signals,
    private readonly host: WakeTimerHost,
  ) {
    this.wakeUp = new Sequencer(clock);
    this.nextEvent0 = clock.alarm(() => {
      this.start();
      this.wakeUp.start(this.events());
    });
  }

  /** Whether the radio is in wake-on-radio mode. */
  get running(): boolean {
    return this.nextEvent0.booked;
  }

  /** WORTIME. */
  get count(): number {
    return this.powered ? Math.floor((this.clock.now - this.startedAt) / this.unit) & 0xffff : 0;
  }

  /** How long RX waits for a sync word. */
  get rxTimeout(): number {
    const { registers } = this;
    const rxTime = registers.field('RX_TIME');
    if (rxTime === NO_TIMEOUT || !this.powered) return Infinity;
    return (this.event0Count * this.period * (1 + 4 * registers.field('WOR_RES'))) / (8 << rxTime);
  }

  start(): void {
    this.startedAt = this.clock.now;
    this.nextEvent0.after(this.powered ? Math.max(this.event0Count, 1) * this.unit : Infinity);
  }

  /** SWORRST. */
  restart(): void {
    this.startedAt = this.clock.now;
    if (this.running) this.start();
  }

  stop(): void {
    this.nextEvent0.cancel();
    this.wakeUp.stop();
    this.signals.set('event0', false);
    this.signals.set('event1', false);
  }

  private get powered(): boolean {
    return !this.registers.field('RC_PD');
  }

  private get period(): number {
    return (RC_DIVISOR * SECOND) / this.registers.config.crystalHz;
  }

  private get unit(): number {
    return this.period * 32 ** this.registers.field('WOR_RES');
  }

  private get event0Count(): number {
    return (this.registers.field('EVENT0[15:8]') << 8) | this.registers.field('EVENT0[7:0]');
  }

  private *events(): Generator<number> {
    this.host.event0();
    this.signals.set('event0', true);
    yield this.period;
    this.signals.set('event0', false);
    yield (EVENT1_PERIODS[this.registers.field('EVENT1')] - 1) * this.period;
    this.host.event1();
    this.signals.set('event1', true);
    yield this.period;
    this.signals.set('event1', false);
  }
}
