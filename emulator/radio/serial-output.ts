import { type Clock, Sequencer } from '../clock';
import type { Signals } from './signals';

/** Clocks received bytes out in synchronous serial mode: data changes on the falling edge. */
export class SerialOutput {
  private bytes: number[] = [];
  private readonly sequencer: Sequencer;

  constructor(
    clock: Clock,
    private readonly signals: Signals,
  ) {
    this.sequencer = new Sequencer(clock);
  }

  push(byte: number, bitTime: number): void {
    this.bytes.push(byte);
    if (!this.sequencer.running) this.sequencer.start(this.shift(bitTime));
  }

  stop(): void {
    this.bytes = [];
    this.sequencer.stop();
  }

  private *shift(bitTime: number): Generator<number> {
    for (let byte = this.bytes.shift(); byte !== undefined; byte = this.bytes.shift()) {
      // A sender with a faster clock would otherwise run ever further ahead.
      const halfBit = (bitTime / 2) * (this.bytes.length ? 0.85 : 1);
      for (let bit = 7; bit >= 0; bit--) {
        this.signals.set('serialData', Boolean((byte >> bit) & 1));
        yield halfBit;
        this.signals.set('serialClock', true);
        yield halfBit;
        this.signals.set('serialClock', false);
      }
    }
  }
}
