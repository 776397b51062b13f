import { judgementOf, type Run } from '../../per/runs';
import type { PerResult } from '../../per/statistics';
import { formatDbm, formatHz, formatPercent, trimmed } from '../../units/format';
import { runTable } from '../run-figures';
import { describeOnePercent } from '../verdict';
import { judgementText } from './findings';
import { troubleRows } from './packets';
import { row, table } from './table';

export function resultText(result: PerResult): string {
  const [low, high] = result.perInterval95.map(formatPercent);
  const figures = table([
    ['Boards', result.emulated ? 'emulated' : 'real'],
    ['Sent', `${result.sent}${result.complete ? '' : ' (stopped early)'}`],
    ['Received', String(result.received)],
    ['CRC errors', String(result.crcErrors)],
    ['Lost', String(result.lost)],
    ['PER', `${formatPercent(result.per)} (95 % interval: ${low} to ${high})`],
    [
      'Mean RSSI',
      result.meanRssiDbm === null ? (result.received ? 'not known' : 'none') : formatDbm(result.meanRssiDbm),
    ],
    ...row('Mean LQI', result.meanLqi, (lqi) => `${trimmed(lqi, 1)} (lower is better)`),
    ...row('Frequency offset', result.meanFrequencyOffsetHz, formatHz),
    ...row('Throughput', result.throughputBps, (bps) => `${trimmed(bps / 1e3, 2)} kbit/s`),
    ...row(
      'Engine',
      result.hostEngine ?? null,
      ({ repeatedPackets }) => `host, which sets the pace (packets sent again: ${repeatedPackets})`,
    ),
    ...troubleRows(result),
  ]);
  return figures + judgementText(result);
}

export function runText(run: Run): string {
  const { emulated, variable, complete } = run;
  const title = `${run.name}, ${emulated ? 'emulated' : 'real'} boards${complete ? '' : ' (stopped early)'}`;
  const rows = table(runTable(run).map((cells) => cells.map((cell) => String(cell ?? '-'))));
  const onePercent = describeOnePercent(run) || 'The PER does not cross 1 % in this range.';
  return `${title}\n\n${rows}${variable === 'pathLoss' ? `\n\n${onePercent}` : ''}${judgementText(judgementOf(run))}`;
}
