import type { ReactNode } from 'react';
import type { PerRun } from '../../core/api/state';
import { formatDbm, formatPercent } from '../../core/format';

const count = (value: number): string => value.toLocaleString('en-US');

export function PerResultCard({ run }: { run: PerRun }): ReactNode {
  const { result, running, packets } = run;
  const [low, high] = result.perInterval95.map(formatPercent);
  const shares = [
    ['received', result.received],
    ['crc', result.crcErrors],
    ['lost', result.lost],
  ] as const;
  const figures = [
    ['Sent', count(result.sent), ''],
    ['Received', count(result.received), 'received'],
    ['CRC errors', count(result.crcErrors), 'crc'],
    ['Lost', count(result.lost), 'lost'],
    ['Mean RSSI', result.meanRssiDbm === null ? '–' : formatDbm(result.meanRssiDbm), ''],
  ];
  return (
    <section className="per-result" aria-label="PER result">
      <div className="row">
        <h2 className="grow">
          Packet error rate, {run.sender} to {run.receiver}
        </h2>
        {result.emulated && <span className="tag">emulated</span>}
        <span className="muted">{running ? 'Running…' : result.complete ? 'Finished' : 'Stopped early'}</span>
      </div>
      <p>
        <span className="headline">{result.sent ? formatPercent(result.per) : '–'}</span>
        <span className="muted">
          95 % interval: {low} to {high}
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
      <dl className="figures">
        {figures.map(([name, value, kind]) => (
          <div key={name}>
            <dt className="muted">
              {kind && <span className={`key ${kind}`} />}
              {name}
            </dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
