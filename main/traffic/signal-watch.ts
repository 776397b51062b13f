import { rssiByteToDbm, rssiOffsetDb } from '../../core/radio/reception';
import type { Loan } from './borrow';

/** Samples a receiver's RSSI, as evidence for why it gets no packets. */
export class SignalWatch {
  peakDbm: number | null = null;
  private samples = 0;

  constructor(private readonly receiver: Loan) {}

  async sample(): Promise<number> {
    const { radio, plan, link } = this.receiver;
    // An uneven pace keeps the samples from always falling between two packets.
    await link.port.clock.sleep((this.samples++ % 7) * 0.37);
    const dbm = rssiByteToDbm(await radio.readRssiByte(), rssiOffsetDb(plan.config));
    this.note(dbm);
    return dbm;
  }

  note(dbm: number): void {
    this.peakDbm = Math.max(this.peakDbm ?? dbm, dbm);
  }
}
