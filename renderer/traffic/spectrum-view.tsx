import './traffic.css';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Input } from '../../core/api/contract';
import { planContinuousTx, planMeasuring } from '../../core/jobs/plan';
import { planSpan } from '../../core/jobs/spectrum';
import { decodeRf } from '../../core/radio/rf';
import { formatHz } from '../../core/units/format';
import { QUANTITIES } from '../../core/units/quantity';
import { call, send } from '../api/bridge';
import { useAppState, useBoards, useCall } from '../api/queries';
import { AirInUse } from '../boards/air-in-use';
import { Amount } from '../boards/amount';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { oneOf, preference, wholeNumber } from '../preferences';
import { JobConditions, jobFacts, type JobFacts } from '../results/job-facts';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { SelectField } from '../ui/fields';
import { KeptNumber } from '../ui/kept-fields';
import { Section, Workspace } from '../ui/layout';
import { Notice } from '../ui/notice';
import { CalibrateButton } from './calibrate-dialog';
import { Measurement } from './measurement';
import { measured } from './readings';

const MODES = [
  ['span', 'Spectrum'],
  ['channels', 'Channel scan'],
] as const;

const kept = {
  modulated: preference<boolean>('spectrum.modulated', false),
  scan: preference<boolean>('spectrum.scan', true),
  scanBy: oneOf(
    'spectrum.scanBy',
    MODES.map(([mode]) => mode),
  ),
  /** 0 follows the editor. */
  centreHz: wholeNumber('spectrum.centreHz', 0, 0, QUANTITIES.frequency.max),
  spanHz: wholeNumber('spectrum.spanHz', 2e6, QUANTITIES.span.min, QUANTITIES.span.max),
  first: wholeNumber('spectrum.first', 0, 0, 255),
  last: wholeNumber('spectrum.last', 31, 0, 255),
};

function OnAir({ board, config }: Input<'transmit'>): ReactNode {
  return (
    <Notice level="info">
      Board {board} is transmitting at {formatHz(decodeRf(config).carrierFrequencyHz)}. Changes in the editor
      apply from the next start.
    </Notice>
  );
}

export function SpectrumView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField, lack } = useLink(false);
  const transmitting = useCall('transmit');
  const modulated = useStore(kept.modulated);
  const [scan, scanBy] = [useStore(kept.scan), useStore(kept.scanBy)];
  const mode = scan ? scanBy : 'level';
  const typedHz = useStore(kept.centreHz.store);
  const centreHz = typedHz || Math.round(decodeRf(config).carrierFrequencyHz / 1e3) * 1e3;
  const spanHz = useStore(kept.spanHz.store);
  const first = useStore(kept.first.store);
  const last = useStore(kept.last.store);
  const data = useStore(measured);
  const running = useBoards().some(({ task }) => task === 'scanning' || task === 'measuring RSSI');
  const range = {
    span: `${formatHz(spanHz)} around ${formatHz(centreHz)}`,
    channels: `channels ${first} to ${last}`,
    level: 'RSSI over time',
  };
  const air = useAppState((state) => state.air);
  const now = jobFacts({ Board: receiver?.id ?? 'none', Range: range[mode] }, config, air, sender, receiver);
  const [started, setStarted] = useState<JobFacts & { resolution: string; chosen: string }>();
  // Not the editor's frequency, so that tuning to a peak keeps the trace.
  const chosen = [mode, typedHz, spanHz, first, last].join();
  const measuring = useMutation({
    mutationFn: async () => {
      const { config: used, ...channels } =
        mode === 'span' ? planSpan(config, centreHz, spanHz) : { config, first, last };
      const { rxBandwidthHz, channelSpacingHz } = decodeRf(used);
      const [filter, step] = [rxBandwidthHz ?? 0, channelSpacingHz].map(
        (hz) => `${Math.round(hz / 1e3)} kHz`,
      );
      measured.set(null);
      setStarted({
        ...now,
        chosen,
        resolution: scan ? `A reading every ${step}, through a filter of ${filter}.` : '',
      });
      await call('measure', { board: receiver!.id, config: used, channels: scan ? channels : null });
    },
  });

  // A new range takes over at once, as on any analyser.
  const isStale = measuring.isPending && running && started?.chosen !== chosen;
  const restarts = useRef(false);
  const { isPending, mutate } = measuring;
  useEffect(() => {
    if (isStale) {
      restarts.current = true;
      send('cancelTask', { board: started!.facts.Board });
    } else if (restarts.current && !isPending) {
      restarts.current = false;
      mutate();
    }
  }, [isStale, isPending, mutate, started]);

  const options = (
    <>
      <Section title="Measure">
        {receiverField}
        <SelectField<'span' | 'channels' | 'level'>
          label="Show"
          value={mode}
          options={[...MODES, ['level', 'RSSI over time'] as const]}
          onChange={(next) => {
            kept.scan.set(next !== 'level');
            if (next !== 'level') kept.scanBy.set(next);
          }}
        />
        {mode === 'span' && (
          <>
            <Amount
              label="Centre"
              kind={QUANTITIES.frequency}
              unit="MHz"
              value={centreHz}
              onChange={(hz) => kept.centreHz.store.set(Math.round(hz))}
            />
            <Amount
              label="Span"
              kind={QUANTITIES.span}
              unit="MHz"
              value={spanHz}
              onChange={(hz) => kept.spanHz.store.set(Math.round(hz))}
            />
            {typedHz > 0 && (
              <button className="link" onClick={() => kept.centreHz.store.set(0)}>
                Centre on the editor’s frequency
              </button>
            )}
          </>
        )}
        {mode === 'channels' && <KeptNumber label="First channel" of={kept.first} />}
        {mode === 'channels' && <KeptNumber label="Last channel" of={kept.last} />}
        <Overrides plan={() => planMeasuring(config)} />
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
          onChange={kept.modulated.set}
        />
        {sender && !sender.emulated && (
          <p className="muted">Most bands limit the time on the air. Use a cable or a shielded box.</p>
        )}
        <Overrides plan={() => planContinuousTx(config, modulated)} />
      </Section>
      <CalibrateButton />
      <AirInUse sender={sender} receiver={receiver} />
      <EditorSummary />
    </>
  );
  const actions = (
    <>
      {lack}
      <TaskButton
        start="Start measuring"
        stop="Stop measuring"
        tasks={['scanning', 'measuring RSSI']}
        needs={[receiver]}
        error={measuring.error}
        onStart={measuring.mutate}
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
      {data ? (
        <>
          <Measurement key={measuring.submittedAt} data={data} running={running} />
          {started && <p className="muted small">{started.resolution}</p>}
          {started && <JobConditions started={started} now={now} running={running} />}
        </>
      ) : (
        <p className="empty">
          Start measuring to see what is on the air. With emulated boards, start transmitting too.
        </p>
      )}
    </Workspace>
  );
}
