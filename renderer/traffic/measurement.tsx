import type { ReactNode } from 'react';
import { READING_MS } from '../../core/jobs/traffic';
import { formatDbm, trimmed } from '../../core/units/format';
import { Plots } from '../plots/plots';
import { Figures } from '../ui/figures';
import { LEVEL_AXIS, type Measured } from './readings';
import { SpectrumPlot } from './spectrum-plot';

function LevelPlot({
  name,
  levels,
  running,
}: {
  name: string;
  levels: number[];
  running: boolean;
}): ReactNode {
  const points = levels.map((y, index) => ({ x: ((index + 1 - levels.length) * READING_MS) / 1e3, y }));
  return (
    <>
      <Figures
        figures={[
          [running ? 'Now' : 'Last', formatDbm(levels.at(-1)!)],
          ['Lowest', formatDbm(Math.min(...levels))],
          ['Highest', formatDbm(Math.max(...levels))],
        ]}
      />
      <Plots
        name={name}
        height={280}
        pictures={[{ ...LEVEL_AXIS, xLabel: 'seconds', series: [{ name: LEVEL_AXIS.yLabel, points }] }]}
      />
    </>
  );
}

export function Measurement({ data, running }: { data: Measured; running: boolean }): ReactNode {
  const { board, emulated, stepHz, firstHz } = data.last;
  const title = `${stepHz ? 'Spectrum' : `RSSI at ${trimmed(firstHz / 1e6, 3)} MHz`}, board ${board}`;
  const name = emulated ? `${title} (emulated)` : title;
  return (
    <section className="card" aria-label="Measurement">
      <div className="row wrap">
        <span className="run-name grow">{title}</span>
        {emulated && <span className="tag">emulated</span>}
        <span className="muted">
          {running ? 'Measuring…' : `Stopped at ${new Date(data.time).toLocaleTimeString('en-GB')}`}
        </span>
      </div>
      {stepHz ? (
        <SpectrumPlot name={name} data={data} />
      ) : (
        <LevelPlot name={name} levels={data.levels} running={running} />
      )}
    </section>
  );
}
