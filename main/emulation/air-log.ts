import type { LoggedPacket } from '../../core/board';
import { hexBytes } from '../../core/format';
import { SECOND } from '../../emulator/clock';
import type { EmulatedBoard } from './emulation';

/** Logs what an emulated radio itself sends and receives, so that the log works with any firmware. */
export function logAir({ hardware, driver }: EmulatedBoard, log: (packet: LoggedPacket) => void): void {
  hardware.radio.onPacket = ({ payload, reception }) => {
    // The studio firmware reports what it receives, and once is enough.
    if (reception && driver.jobs) return;
    log({
      board: driver.id,
      emulated: true,
      seconds: hardware.clock.now / SECOND,
      direction: reception ? 'rx' : 'air',
      payload: hexBytes(payload, ''),
      ...(reception ?? { crcOk: null, rssiDbm: null, lqi: null, offsetHz: null }),
    });
  };
}
