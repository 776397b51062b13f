import { ERASED, FLASH_SIZE, PAGE_SIZE, USER_FLASH_END } from '../../core/firmware/layout';
import { MS, US } from '../clock';
import { SFR } from './sfr-names';
import type { SfrSpace } from './sfr-space';

const PSEE = 0x02;
const KEYS = [0xa5, 0xf1];
/** What FLKEY reads. */
const LOCK = { locked: 0, unlocked: 2, disabled: 3 };
const ERASE_TIME = 15 * MS;
const WRITE_TIME = 55 * US;

export interface FlashHost {
  stall(duration: number): void;
  changed(start: number, end: number): void;
  flashError(): void;
  warn(message: string): void;
}

export class Flash {
  readonly bytes = new Uint8Array(FLASH_SIZE).fill(ERASED);

  constructor(
    private readonly sfr: SfrSpace,
    private readonly host: FlashHost,
  ) {
    sfr.define(SFR.PSCTL, { writable: 0x03 });
    sfr.define(SFR.FLSCL, { reset: 0x80 });
    sfr.define(SFR.FLKEY, {
      writable: 0,
      write: (key, state) => (sfr.values[SFR.FLKEY] = key === KEYS[state] ? state + 1 : LOCK.disabled),
    });
  }

  /** MOVX while PSWE is set. */
  write(address: number, value: number): void {
    const { values } = this.sfr;
    if (address >= USER_FLASH_END) return this.host.flashError();
    const unlocked = values[SFR.FLKEY] === LOCK.unlocked;
    values[SFR.FLKEY] = unlocked ? LOCK.locked : LOCK.disabled;
    if (!unlocked) return;
    if (values[SFR.PSCTL] & PSEE) {
      const start = address - (address % PAGE_SIZE);
      this.bytes.fill(ERASED, start, start + PAGE_SIZE);
      this.host.changed(start, start + PAGE_SIZE);
      this.host.stall(ERASE_TIME);
    } else {
      if (address === USER_FLASH_END - 1)
        this.host.warn('The flash lock byte was written; locking is not modelled.');
      // Programming can only clear bits.
      this.bytes[address] &= value;
      this.host.changed(address, address + 1);
      this.host.stall(WRITE_TIME);
    }
  }
}
