import type { LogFormat } from '../../core/api/state';
import { CSV_HEADING, matcher, packetCsv, type PacketFilter } from '../../core/log/packets';
import { PcapngWriter } from '../../core/log/pcapng';
import { headerLine, packetLine } from '../../core/log/recording-format';
import type { Recording } from './recording';

/** The file in pieces, as far as the recording went when this was called. */
export function* exportLog(
  recording: Recording,
  filter: PacketFilter,
  format: LogFormat,
): Generator<Buffer, void> {
  const matches = matcher(filter);
  const pcapng = new PcapngWriter(recording.startedMs);
  const end = recording.size;
  yield format === 'pcapng'
    ? Buffer.from(pcapng.header())
    : Buffer.from(format === 'csv' ? CSV_HEADING : headerLine(recording.startedMs));
  for (let from = recording.start; from < end;) {
    const { packets, next } = recording.read(from);
    const kept = packets.filter(matches);
    from = next;
    yield format === 'pcapng'
      ? Buffer.from(pcapng.packets(kept).buffer)
      : Buffer.from(kept.map(format === 'csv' ? packetCsv : packetLine).join(''));
  }
}
