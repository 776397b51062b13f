import { appendFileSync } from 'node:fs';
import { range } from '../core/common/numbers';
import { headerLine, packetLine } from '../core/log/recording-format';
import { patternPayload } from '../core/per/pattern';
import { hexBytes } from '../core/units/format';

/** Only the first five packets hold it. */
export const WORD = 'needle';

/** As a PER test leaves it: each packet on the air, as sent and as received. */
export function writeLongRecording(path: string, packets: number): void {
  appendFileSync(path, headerLine(0));
  const unheard = { emulated: true, crcOk: null, rssiDbm: null, lqi: null, offsetHz: null };
  for (let first = 0; first < packets; first += 1000) {
    const lines = range(1000).map((index) => {
      const seconds = (first + index) * 0.0075;
      const payload = hexBytes(
        first || index > 4 ? patternPayload(first + index, 20) : Buffer.from(WORD),
        '',
      );
      const sent = { ...unheard, board: 'A', payload, seconds };
      const heard = {
        ...sent,
        board: 'B',
        seconds: seconds + 0.0008,
        crcOk: true,
        rssiDbm: -60,
        lqi: 2,
        offsetHz: 0,
      };
      return (
        packetLine({ ...sent, direction: 'air' }) +
        packetLine({ ...sent, direction: 'tx' }) +
        packetLine({ ...heard, direction: 'rx' })
      );
    });
    appendFileSync(path, lines.join(''));
  }
}
