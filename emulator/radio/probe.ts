import { MARC } from '../../core/radio/field-choices';
import { FLOATING, POWER_OFF, type Signal, spiValue, type TraceSink } from '../../core/trace/events';
import type { Clock } from '../clock';
import type { RadioControl } from './control';

/** What a probe may look at. Reading it has no effects, unlike reading over SPI, where the errata draw random numbers. */
export interface Probed {
  powered: boolean;
  selected: boolean;
  readonly levels: readonly (boolean | null)[];
  readonly control: RadioControl;
}

const levelOf = (level: boolean | null): number => (level === null ? FLOATING : Number(level));

/** A logic analyser on a radio's pins, which also sees its state and FIFOs. It books no alarms and changes nothing. */
export class Probe {
  private readonly last: Partial<Record<Signal, number>> = {};
  private held = false;

  /** Reports every level at once, and from then on the changes. */
  constructor(
    private readonly radio: Readonly<Probed>,
    private readonly clock: Clock,
    private readonly sink: TraceSink,
  ) {
    this.sample();
  }

  sample(): void {
    if (this.held) return;
    const { powered, selected, levels, control } = this.radio;
    this.report('csn', Number(!selected));
    this.report('state', powered ? MARC[control.state] : POWER_OFF);
    this.report('gdo0', levelOf(powered ? levels[0] : null));
    this.report('gdo2', levelOf(powered ? levels[2] : null));
    this.report('txFifo', control.txFifo.length);
    this.report('rxFifo', control.rxFifo.length);
  }

  /** Until release(), so that a byte is reported before its effects, and a reset's inner steps not at all. */
  hold(): void {
    this.held = true;
  }

  byte(si: number, so: number): void {
    this.sink(this.clock.now, 'spi', spiValue(si, so));
  }

  release(): void {
    this.held = false;
    this.sample();
  }

  private report(signal: Signal, value: number): void {
    if (this.last[signal] === value) return;
    this.last[signal] = value;
    this.sink(this.clock.now, signal, value);
  }
}
