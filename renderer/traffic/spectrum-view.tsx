import './traffic.css';
import { type ReactNode, useState } from 'react';
import type { Input } from '../../core/api/contract';
import { formatDbm, formatHz } from '../../core/format';
import { planContinuousTx, planMeasuring } from '../../core/per/plan';
import { decodeRf } from '../../core/radio/rf';
import { READING_MS } from '../../core/traffic';
import { useCall } from '../api/queries';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { ChartView } from '../ui/chart';
import { IntegerField, SelectField } from '../ui/fields';
import { Figures } from '../ui/figures';
import { Section, Workspace } from '../ui/layout';
import { Notice } from '../ui/notice';
import { type Measured, measured } from './readings';
import { Waterfall } from './waterfall';

const LEVEL_AXIS = { yLabel: 'RSSI, dBm', minSpan: 20 };

function LevelPlot({ levels }: Measured): ReactNode {
  const points = levels.map((y, index) => ({ x: ((index + 1 - levels.length) * READING_MS) / 1e3, y }));
  return (
    <>
      <Figures
        figures={[
          ['Now', formatDbm(levels.at(-1)!)],
          ['Lowest', formatDbm(Math.min(...levels))],
          ['Highest', formatDbm(Math.max(...levels))],
        ]}
      />
      <ChartView {...LEVEL_AXIS} xLabel="seconds" height={280} series={[{ name: 'RSSI', points }]} />
    </>
  );
}

function Spectrum({ last: { firstHz, stepHz, dbm }, passes, peaks }: Measured): ReactNode {
  const hzAt = (index: number): number => firstHz + index * stepHz;
  const trace = (levels: number[]): { x: number; y: number }[] =>
    levels.map((y, index) => ({ x: hzAt(index) / 1e6, y }));
  const strongest = Math.max(...peaks);
  return (
    <>
      <Figures
        figures={[
          ['Strongest', formatDbm(strongest)],
          ['At', formatHz(hzAt(peaks.indexOf(strongest)))],
        ]}
      />
      <ChartView
        {...LEVEL_AXIS}
        xLabel="MHz"
        height={170}
        exactX
        series={[
          { name: 'Last pass', points: trace(dbm) },
          { name: 'Highest so far', points: trace(peaks) },
        ]}
      />
      <Waterfall passes={passes} />
    </>
  );
}

function OnAir({ board, config }: Input<'transmit'>): ReactNode {
  return (
    <Notice level="info">
      Board {board} is transmitting at {formatHz(decodeRf(config).carrierFrequencyHz)}. Changes in the editor
      apply from the next start.
    </Notice>
  );
}

function Measurement(): ReactNode {
  const data = useStore(measured);
  if (!data) return <p className="empty">Start measuring to see what is on the air.</p>;
  const { board, emulated, stepHz, firstHz } = data.last;
  return (
    <section className="card" aria-label="Measurement">
      <div className="row">
        <h2 className="grow">
          {stepHz ? 'Channel scan' : `RSSI at ${formatHz(firstHz)}`}, board {board}
        </h2>
        {emulated && <span className="tag">emulated</span>}
      </div>
      {stepHz ? <Spectrum {...data} /> : <LevelPlot {...data} />}
    </section>
  );
}

export function SpectrumView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField } = useLink(false);
  const transmitting = useCall('transmit');
  const measuring = useCall('measure');
  const [modulated, setModulated] = useState(false);
  const [scan, setScan] = useState(true);
  const [first, setFirst] = useState(0);
  const [last, setLast] = useState(31);

  const options = (
    <>
      <Section title="Measure">
        {receiverField}
        <SelectField
          label="Show"
          value={scan}
          options={[
            [true, 'Channel scan'],
            [false, 'RSSI over time'],
          ]}
          onChange={setScan}
        />
        {scan && <IntegerField label="First channel" min={0} max={255} value={first} onChange={setFirst} />}
        {scan && <IntegerField label="Last channel" min={0} max={255} value={last} onChange={setLast} />}
      </Section>
      <Section title="Continuous TX">
        {senderField}
        <SelectField
          label="Signal"
          value={modulated}
          options={[
            [false, 'Plain carrier'],
            [true, 'Random data'],
          ]}
          onChange={setModulated}
        />
        {sender && !sender.emulated && (
          <p className="muted">Most bands limit the time on the air. Use a cable or a shielded box.</p>
        )}
      </Section>
      <EditorSummary />
    </>
  );
  const measure = (): void => {
    measured.set(null);
    measuring.mutate({ board: receiver!.id, config, channels: scan ? { first, last } : null });
  };
  const actions = (
    <>
      <TaskButton
        start="Start measuring"
        stop="Stop measuring"
        tasks={['scanning', 'measuring RSSI']}
        needs={[receiver]}
        error={measuring.error}
        onStart={measure}
      />
      <TaskButton
        start="Start transmitting"
        stop="Stop transmitting"
        tasks={['transmitting']}
        needs={[sender]}
        error={transmitting.error}
        onStart={() => transmitting.mutate({ board: sender!.id, config, modulated })}
      />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      {transmitting.isPending && <OnAir {...transmitting.variables} />}
      <Measurement />
      <Section title="To measure">
        <Overrides plan={() => planMeasuring(config)} />
      </Section>
      <Section title="To transmit">
        <Overrides plan={() => planContinuousTx(config, modulated)} />
      </Section>
    </Workspace>
  );
}
