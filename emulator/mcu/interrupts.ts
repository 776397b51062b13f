import { SFR } from './sfr-names';
import type { SfrSpace } from './sfr-space';

/** In order of precedence (datasheet table 9.4). A source's index also gives its vector and its enable bit. */
// prettier-ignore
const SOURCES = [
  'INT0', 'TIMER0', 'INT1', 'TIMER1', 'UART0', 'TIMER2', 'SPI0', 'SMB0',
  'USB0', 'ADC0_WINDOW', 'ADC0', 'PCA0', 'CP0', 'CP1', 'TIMER3', 'VBUS',
] as const;
export type InterruptSource = (typeof SOURCES)[number];

/** A peripheral calls this with whether its pending flags ask for service. */
export type InterruptLine = (raised: boolean) => void;

const EA = 0x80;

export class Interrupts {
  /** Whether the CPU should take an interrupt before its next instruction. */
  pending = false;
  onPending: () => void = () => {};
  private raised = 0;
  private enabled = 0;
  private high = 0;
  /** Bit 0: a low-priority routine is running. Bit 1: a high-priority one. */
  private serving = 0;
  private readonly acceptListeners: ((() => void) | undefined)[] = [];

  constructor(private readonly sfr: SfrSpace) {
    sfr.onWrite([SFR.IE, SFR.EIE1, SFR.EIE2, SFR.IP, SFR.EIP1, SFR.EIP2], () => this.configure());
    sfr.define(SFR.IP, { reset: 0x80, writable: 0x7f });
    sfr.onReset(() => {
      this.raised = this.serving = 0;
      this.configure();
    });
  }

  /** `onAccept` is for the flags that hardware clears when the CPU vectors. */
  line(source: InterruptSource, onAccept?: () => void): InterruptLine {
    const index = SOURCES.indexOf(source);
    const mask = 1 << index;
    this.acceptListeners[index] = onAccept;
    return (raised) => {
      this.raised = raised ? this.raised | mask : this.raised & ~mask;
      if (this.enabled & mask) this.update();
    };
  }

  /** Starts serving the pending interrupt and returns its vector. */
  accept(): number {
    const candidates = this.candidates();
    const index = 31 - Math.clz32(candidates & -candidates);
    this.serving |= candidates & this.high ? 2 : 1;
    this.acceptListeners[index]?.();
    this.update();
    return 3 + 8 * index;
  }

  /** RETI. */
  finish(): void {
    this.serving &= this.serving & 2 ? 1 : 0;
    this.update();
  }

  private configure(): void {
    const { values } = this.sfr;
    const gather = (first: number, second: number, third: number): number =>
      (values[first] & 0x7f) | (values[second] << 7) | ((values[third] & 1) << 15);
    this.enabled = values[SFR.IE] & EA ? gather(SFR.IE, SFR.EIE1, SFR.EIE2) : 0;
    this.high = gather(SFR.IP, SFR.EIP1, SFR.EIP2);
    this.update();
  }

  private candidates(): number {
    const asking = this.raised & this.enabled;
    if (this.serving & 2) return 0;
    return asking & this.high || (this.serving ? 0 : asking);
  }

  private update(): void {
    this.pending = this.candidates() !== 0;
    if (this.pending) this.onPending();
  }
}
