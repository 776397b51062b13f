import { type ReactNode, useMemo } from 'react';
import type { PerRun } from '../../core/api/state';
import type { Run } from '../../core/per/runs';
import { timelineCharts } from '../../core/report/run-figures';
import { formatCount, formatDbm, formatPercent, trimmed } from '../../core/units/format';
import { Plots } from '../plots/plots';
import { RunConditions, RunVerdict, SaveRun } from '../results/run-parts';
import { type Figure, Figures } from '../ui/figures';
import { Diagnosis, DroppedReports } from './diagnosis';

const known = (value: number | null, format: (value: number) => string): string =>
  value === null ? '–' : format(value);

interface Props extends Pick<PerRun, 'result' | 'running' | 'packets'> {
  name: string;
  /** Once the test is over, and its settings are known. */
  run?: Run;
}

export function PerResultCard({ name, result, running, packets, run }: Props): ReactNode {
  const { timeline } = result;
  const pictures = useMemo(() => timelineCharts([{ timeline }]), [timeline]);
  const [low, high] = result.perInterval95.map(formatPercent);
  const shares = [
    ['received', result.received],
    ['crc', result.crcErrors],
    ['lost', result.lost],
  ] as const;
  const figures: Figure[] = [
    ['Sent', formatCount(result.sent)],
    ['Received', formatCount(result.received), 'received'],
    ['CRC errors', formatCount(result.crcErrors), 'crc'],
    ['Lost', formatCount(result.lost), 'lost'],
    ['Mean RSSI', known(result.meanRssiDbm, formatDbm)],
    ['Mean LQI', known(result.meanLqi, (lqi) => trimmed(lqi, 1))],
    ['Offset', known(result.meanFrequencyOffsetHz, (hz) => `${trimmed(hz / 1e3, 1)} kHz`)],
    ['Throughput', known(result.throughputBps, (bps) => `${trimmed(bps / 1e3, 1)} kbit/s`)],
  ];
  return (
    <section className="card per-result" aria-label="PER result">
      <div className="row wrap">
        <span className="run-name grow">{name}</span>
        {result.emulated && <span className="tag">emulated</span>}
        <span className="muted">{running ? 'Running…' : result.complete ? 'Finished' : 'Stopped early'}</span>
        {run && <SaveRun run={run} />}
      </div>
      <p>
        <span className="headline">{result.sent ? formatPercent(result.per) : '–'}</span>
        <span className="muted">
          packet error rate{result.sent > 0 && `, 95 % interval: ${low} to ${high}`}
        </span>
      </p>
      <div
        className="shares"
        role="progressbar"
        aria-label="Packets sent"
        aria-valuemax={packets}
        aria-valuenow={result.sent}
      >
        {shares.map(([kind, share]) => (
          <span key={kind} className={kind} style={{ width: `${(100 * share) / packets}%` }} />
        ))}
      </div>
      {run && <RunVerdict run={run} />}
      <Diagnosis {...result} />
      <Figures figures={figures} />
      <DroppedReports count={result.droppedReports} />
      {result.hostEngine && (
        <p className="muted">
          The host engine set the pace, so the throughput is this computer’s. Packets that it was too slow
          for, and sent again: {result.hostEngine.repeatedPackets}.
        </p>
      )}
      {run && <RunConditions run={run} />}
      {timeline.length > 1 && (
        <Plots name={result.emulated ? `${name} (emulated)` : name} pictures={pictures} height={92} />
      )}
    </section>
  );
}
