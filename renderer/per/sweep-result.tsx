import { type ReactNode, useMemo } from 'react';
import { judgementOf, type Run } from '../../core/per/runs';
import { describeDistance, DISTANCE_ASSUMPTIONS } from '../../core/reception/distance';
import { runTable, sweepChart } from '../../core/report/run-figures';
import { Plots } from '../plots/plots';
import { RunConditions, RunVerdict, SaveRun } from '../results/run-parts';
import { Diagnosis } from './diagnosis';

function PointTable({ run }: { run: Run }): ReactNode {
  const [headings, ...rows] = runTable(run);
  return (
    <details className="points">
      <summary>The points as a table</summary>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={String(heading)}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td key={column}>{cell ?? '–'}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

export function SweepResult({
  run,
  running,
  planned,
}: {
  run: Run;
  running: boolean;
  planned?: number;
}): ReactNode {
  const pictures = useMemo(() => [sweepChart([run])], [run]);
  const { name, emulated, complete, onePercent, settings, points } = run;
  return (
    <section className="card" aria-label="Sweep result">
      <div className="row wrap">
        <span className="run-name grow">{name}</span>
        {emulated && <span className="tag">emulated</span>}
        <span className="muted">
          {running
            ? `Running: ${points.length}${planned ? ` of ${planned}` : ''} points…`
            : complete
              ? 'Finished'
              : 'Stopped early'}
        </span>
        <SaveRun run={run} />
      </div>
      {!running && <RunVerdict run={run} />}
      {onePercent && (
        <p>
          The 1 % point stands for {describeDistance(onePercent.pathLossDb, settings.rf.carrierFrequencyHz)}.
        </p>
      )}
      <Diagnosis {...judgementOf(run)} />
      <Plots key={name} name={emulated ? `${name} (emulated)` : name} pictures={pictures} height={250} />
      <RunConditions run={run} />
      {onePercent && <p className="muted">{DISTANCE_ASSUMPTIONS}</p>}
      <PointTable run={run} />
    </section>
  );
}
