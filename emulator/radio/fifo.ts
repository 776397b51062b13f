import { FIFO_SIZE } from '../../core/radio/spi';

export class Fifo {
  /** Overflow of the RX FIFO or underflow of the TX FIFO. Only a flush clears it. */
  failed = false;
  private bytes: number[] = [];
  private last = 0;

  constructor(private readonly onChange: () => void) {}

  get length(): number {
    return this.bytes.length;
  }

  /** As RXBYTES and TXBYTES read. */
  get status(): number {
    return (this.failed ? 0x80 : 0) | this.length;
  }

  /** False if there was no room. */
  push(byte: number): boolean {
    if (this.length === FIFO_SIZE) return false;
    this.bytes.push(byte);
    this.onChange();
    return true;
  }

  /** An empty FIFO gives its last byte again. */
  pop(): number {
    this.last = this.bytes.shift() ?? this.last;
    this.onChange();
    return this.last;
  }

  /** Takes back the newest bytes, as far as they are still there. */
  retract(count: number): void {
    this.bytes.length = Math.max(0, this.length - count);
    this.onChange();
  }

  flush(): void {
    this.failed = false;
    this.retract(FIFO_SIZE);
  }
}
