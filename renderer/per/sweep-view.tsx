import './per.css';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planPacketTest } from '../../core/jobs/plan';
import { freeName, type Run } from '../../core/per/runs';
import { shownValue, sweepName, sweepValues, type SweepVariable, VARIABLES } from '../../core/per/sweeps';
import { airTimeSeconds } from '../../core/radio/packet-format';
import { changesBetween, changesIn, type Facts } from '../../core/report/facts';
import { formatDuration } from '../../core/units/format';
import { call } from '../api/bridge';
import { useAppState, useBoards } from '../api/queries';
import { Welcome } from '../app/welcome';
import { AirInUse } from '../boards/air-in-use';
import { useLink } from '../boards/link';
import { AgainButton, TaskButton } from '../boards/task-button';
import { withBanner } from '../files/import-request';
import { wholeNumber } from '../preferences';
import { Outdated } from '../results/outdated';
import { ResultPages, useShownRun } from '../results/result-pages';
import { runs, showResult } from '../results/runs';
import { conditionsOf, restoreSetup } from '../results/setup';
import { settingsOf } from '../settings/derived';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { KeptNumber } from '../ui/kept-fields';
import { Section, Workspace } from '../ui/layout';
import { Notice } from '../ui/notice';
import { restoreRange, useSweepRange } from './sweep-range';
import { SweepResult } from './sweep-result';

const kept = {
  packets: wholeNumber('sweep.packets', 200, 1, MAX_PACKETS),
  length: wholeNumber('sweep.length', 20, 1, MAX_PACKET_LENGTH),
};

function goBack(run: Run): void {
  void withBanner(async () => {
    restoreSetup(run);
    restoreRange(run);
    kept.packets.store.set(run.packets);
    kept.length.store.set(run.length);
  });
}

function rangeFacts(variable: SweepVariable, values: number[]): Facts {
  const { name, unit } = VARIABLES[variable];
  const [first, last] = [values[0], values.at(-1)!].map((value) => shownValue(variable, value));
  return { Sweep: `${name.toLowerCase()}, ${first} to ${`${last} ${unit}`.trim()}, ${values.length} points` };
}

export function SweepView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField, lack } = useLink(true);
  const air = useAppState((state) => state.air);
  const [{ variable, range, interferer }, rangeFields] = useSweepRange(config, sender?.builtIn ?? true);
  const packets = useStore(kept.packets.store);
  const length = useStore(kept.length.store);
  const all = useStore(runs);
  const run = useShownRun('sweeps');
  const isSweeping = useBoards().some(({ task }) => task === 'sweep');
  const [started, setStarted] = useState<string | null>(null);
  const [planned, setPlanned] = useState<number>();
  // A page that was loaded meanwhile did not start it.
  const running = isSweeping
    ? all.find((each) => (started ? each.name === started : each.variable))
    : undefined;
  const sweep = useMutation({
    mutationFn: () => {
      const name = freeName(sweepName(variable), runs.value);
      const values = sweepValues(variable, config, ...range);
      setStarted(name);
      setPlanned(values.length);
      showResult('sweeps');
      const ends = { sender: sender!.id, receiver: receiver!.id };
      return call('runSweep', { ...ends, config, packets, length, name, variable, values, interferer });
    },
  });

  const changesSince = (shown: Run): ReturnType<typeof changesBetween> => {
    const conditions = conditionsOf(air!, sender, receiver, 'given');
    if (variable === 'pathLoss') conditions.pathLossDb = null;
    if (variable === 'interfererLevel')
      conditions.interferers?.push({ ...interferer, frequencyHz: 0, levelDbm: null });
    const { facts, registers } = changesBetween(shown, {
      variable,
      packets,
      length,
      settings: settingsOf(config),
      conditions,
    });
    const before = shown.points.map(({ value }) => value);
    let values: number[];
    try {
      values = sweepValues(variable, config, ...range).slice(
        0,
        shown.complete || shown.variable !== variable ? undefined : before.length,
      );
    } catch {
      // Starting it says what is wrong with the range.
      values = range.slice(0, 2);
    }
    const ranges = before.length
      ? changesIn(rangeFacts(shown.variable!, before), rangeFacts(variable, values))
      : [];
    return { facts: [...ranges, ...facts], registers };
  };

  const options = (
    <>
      <Section title="Sweep">
        {rangeFields}
        <KeptNumber label="Packets" unit="each" of={kept.packets} />
        {variable !== 'length' && <KeptNumber label="Length" unit="bytes" of={kept.length} />}
        <p className="muted small">
          Each point is {formatDuration(packets * airTimeSeconds(config, length))} on the air.
        </p>
      </Section>
      <Section title="Boards">
        {senderField}
        {receiverField}
      </Section>
      <AirInUse sender={sender} receiver={receiver} lossIsSwept={variable === 'pathLoss'} />
      <EditorSummary />
      <Overrides plan={() => planPacketTest(config, length)} />
    </>
  );
  const actions = (
    <>
      {lack}
      <TaskButton
        start="Start sweep"
        stop="Stop"
        tasks={['sweep']}
        needs={[sender, receiver]}
        error={sweep.error}
        onStart={sweep.mutate}
      />
    </>
  );
  const result = (shown: Run): ReactNode => (
    <>
      {air && (
        <Outdated {...changesSince(shown)}>
          <AgainButton />
          <button onClick={() => goBack(shown)}>Go back to its settings</button>
        </Outdated>
      )}
      <SweepResult run={shown} running={shown === running} planned={planned} />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      <ResultPages kind="sweeps" running={running} onGoBack={goBack}>
        {isSweeping && !running ? (
          <Notice level="info">Measuring the first point…</Notice>
        ) : run ? (
          result(run)
        ) : (
          <Welcome>A sweep runs a packet error rate (PER) test at each value, and draws the curve.</Welcome>
        )}
      </ResultPages>
    </Workspace>
  );
}
