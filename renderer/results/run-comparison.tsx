import type { ReactNode } from 'react';
import type { Run } from '../../core/per/runs';
import { changesBetween } from '../../core/report/facts';
import { comparisonReport } from '../../core/report/html-report';
import { overlaidCharts } from '../../core/report/run-figures';
import { describeGain, describeSignificance } from '../../core/report/verdict';
import { Plots } from '../plots/plots';
import { Section } from '../ui/layout';
import { Notice } from '../ui/notice';
import { saveFile } from '../ui/save-file';

function Differences({ a, b }: Record<'a' | 'b', Run>): ReactNode {
  const { facts, registers } = changesBetween(a, b);
  return (
    <>
      <Notice level="info">
        {describeGain(a, b)} {describeSignificance(a, b)}
      </Notice>
      {!(a.conditions && b.conditions) && (
        <p className="muted">Not both have their boards and air recorded, so those may have differed too.</p>
      )}
      {facts.length + registers.length === 0 ? (
        <p>Nothing that was recorded differs between the two.</p>
      ) : (
        <table className="lined" aria-label="What differed">
          <thead>
            <tr>
              <th>What differed</th>
              <th>{a.name}</th>
              <th>{b.name}</th>
            </tr>
          </thead>
          <tbody>
            {[...facts, ...registers].map(([name, first, second]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{first}</td>
                <td>{second}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}

/** Two runs side by side, and the curves of any number on top of each other. */
export function RunComparison({ runs }: { runs: Run[] }): ReactNode {
  if (runs.length < 2)
    return <p className="muted">Tick two results to compare them, or more to overlay their curves.</p>;
  const [{ variable }] = runs;
  const alike = runs.filter((run) => run.variable === variable);
  const names = alike.map(({ name }) => name).join(', ');
  return (
    <Section title="Comparison">
      {runs.length === 2 && <Differences a={runs[0]} b={runs[1]} />}
      {alike.length < runs.length && (
        <p className="muted">Only sweeps over the same variable share a plot.</p>
      )}
      <Plots key={names} name={names} pictures={overlaidCharts(runs)} height={variable ? 240 : 120} />
      <div className="row">
        <button onClick={() => void saveFile('comparison.html', comparisonReport(runs))}>
          Save the comparison as a report
        </button>
      </div>
    </Section>
  );
}
