import { clamp } from '../../core/common/numbers';
import type { Overflows } from './counter';
import { pin } from './crossbar';
import type { InterruptLine, Interrupts } from './interrupts';
import type { Ports } from './ports';
import { SFR } from './sfr-names';
import type { SfrSpace } from './sfr-space';
import type { CycleAlarm, SystemClock } from '../system-clock';

const CN = { AD0EN: 0x80, AD0TM: 0x40, AD0INT: 0x20, AD0BUSY: 0x10, AD0WINT: 0x08, AD0CM: 0x07 };
const AD0LJST = 0x04;
const REFSL = 0x08;
const START = { software: 0, CNVSTR: 4 };
const CNVSTR = pin(0, 6);
/** On the positive side the last two are the temperature sensor and VDD; on the negative, VREF and ground. */
const MUX = { lastPin: 0x10, sensorOrVref: 0x1e, rail: 0x1f };

export const VDD = 3.3;
const INTERNAL_REFERENCE = 2.44;
/** The sensor at 25 °C. */
const SENSOR_VOLTS = 0.776 + 25 * 0.00286;

export class Adc0 {
  /** The voltage that the board puts on a pin. */
  volts: (pin: number) => number = () => 0;
  private sample = 0;
  private readonly alarm: CycleAlarm;
  private readonly done: InterruptLine;
  private readonly window: InterruptLine;

  /** `triggers` holds the timer for each value of AD0CM that names one. */
  constructor(
    private readonly sfr: SfrSpace,
    system: SystemClock,
    ports: Ports,
    interrupts: Interrupts,
    triggers: Map<number, Overflows>,
  ) {
    this.alarm = system.alarm(() => this.finish());
    this.done = interrupts.line('ADC0');
    this.window = interrupts.line('ADC0_WINDOW');
    const start = (): void => this.start();
    const startsOn = (source: number): boolean =>
      (sfr.values[SFR.ADC0CN] & (CN.AD0EN | CN.AD0CM)) === (CN.AD0EN | source);
    const listen = (): void => {
      triggers.forEach((timer, source) => timer.watch(start, startsOn(source)));
      ports.followEdges(this, startsOn(START.CNVSTR) ? 1 << CNVSTR : 0);
    };
    sfr.define(SFR.ADC0CF, { reset: 0xf8, writable: 0xfc });
    sfr.define(SFR.ADC0GTL, { reset: 0xff });
    sfr.define(SFR.ADC0GTH, { reset: 0xff });
    sfr.define(SFR.ADC0CN, {
      writable: 0xff & ~CN.AD0BUSY,
      write: (value, previous) => {
        if ((value ^ previous) & (CN.AD0EN | CN.AD0CM)) listen();
        if (value & CN.AD0BUSY && startsOn(START.software)) this.start();
        this.raise();
      },
    });
    ports.watch(1 << CNVSTR, () => {
      if (ports.level(CNVSTR) && startsOn(START.CNVSTR)) this.start();
    });
    sfr.onReset(listen);
  }

  private input(select: number, special: number, rail: number): number {
    if (select <= MUX.lastPin) return this.volts(pin(1, 0) + select);
    return select === MUX.sensorOrVref ? special : select === MUX.rail ? rail : 0;
  }

  /** A limit of the window detector. */
  private limit(high: number, low: number): number {
    const word = this.sfr.word(high, low);
    return (this.sfr.values[SFR.AMX0N] & 0x1f) === MUX.rail ? word : (word << 16) >> 16;
  }

  private start(): void {
    if (this.alarm.booked) return;
    const { sfr } = this;
    const reference = sfr.has(SFR.REF0CN, REFSL) ? VDD : INTERNAL_REFERENCE;
    const negative = sfr.values[SFR.AMX0N] & 0x1f;
    const ratio =
      (this.input(sfr.values[SFR.AMX0P] & 0x1f, SENSOR_VOLTS, VDD) - this.input(negative, reference, 0)) /
      reference;
    this.sample =
      negative === MUX.rail
        ? clamp(Math.round(ratio * 1024), 0, 1023)
        : clamp(Math.round(ratio * 512), -512, 511);
    sfr.flag(SFR.ADC0CN, CN.AD0BUSY, true);
    const sarClocks = sfr.has(SFR.ADC0CN, CN.AD0TM) ? 14 : 11;
    this.alarm.after(sarClocks * ((sfr.values[SFR.ADC0CF] >> 3) + 1));
  }

  private finish(): void {
    const { sfr } = this;
    const result = sfr.has(SFR.ADC0CF, AD0LJST) ? this.sample << 6 : this.sample;
    sfr.values[SFR.ADC0H] = result >> 8;
    sfr.values[SFR.ADC0L] = result;
    const above = this.limit(SFR.ADC0GTH, SFR.ADC0GTL);
    const below = this.limit(SFR.ADC0LTH, SFR.ADC0LTL);
    const matches = above < below ? result > above && result < below : result > above || result < below;
    sfr.flag(SFR.ADC0CN, CN.AD0BUSY, false);
    sfr.flag(SFR.ADC0CN, CN.AD0INT | (matches ? CN.AD0WINT : 0), true);
    this.raise();
  }

  private raise(): void {
    this.done(this.sfr.has(SFR.ADC0CN, CN.AD0INT));
    this.window(this.sfr.has(SFR.ADC0CN, CN.AD0WINT));
  }
}
