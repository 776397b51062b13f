import './per.css';
import { type ReactNode } from 'react';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planPacketTest } from '../../core/jobs/plan';
import type { Run } from '../../core/per/runs';
import { airTimeSeconds } from '../../core/radio/packet-format';
import { trimmed } from '../../core/units/format';
import { onEvent } from '../api/bridge';
import { useAppState, useCall } from '../api/queries';
import { Welcome } from '../app/welcome';
import { AirInUse } from '../boards/air-in-use';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { withBanner } from '../files/import-request';
import { oneOf, wholeNumber } from '../preferences';
import { ResultPages, useShownRun } from '../results/result-pages';
import { picked, runs, showResult } from '../results/runs';
import { restoreSetup } from '../results/setup';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { SelectField } from '../ui/fields';
import { KeptNumber } from '../ui/kept-fields';
import { Section, Workspace } from '../ui/layout';
import { PerResultCard } from './per-result';
import { PerOutdated } from './per-outdated';
import { StandAloneHelp, TesterProgress } from './stand-alone';
import { useTesterMenu } from './tester-menu';

const MODES = [
  ['editor', 'The editor'],
  ['own', 'Their own'],
  ['master', 'Menu: master'],
  ['slave', 'Menu: slave'],
] as const;

const kept = {
  mode: oneOf(
    'per.mode',
    MODES.map(([mode]) => mode),
  ),
  packets: wholeNumber('per.packets', 100, 1, MAX_PACKETS),
  length: wholeNumber('per.length', 20, 1, MAX_PACKET_LENGTH),
};

function goBack(run: Run): void {
  void withBanner(async () => {
    restoreSetup(run);
    const from = run.conditions?.settingsFrom ?? 'given';
    if (from === 'menus') return;
    kept.mode.set(from === 'given' ? 'editor' : 'own');
    kept.packets.store.set(run.packets);
    kept.length.store.set(run.length);
  });
}

// A stand-alone test can start without the button.
let wasRunning = false;
onEvent('state', ({ per }) => {
  if (per?.running && !wasRunning) showResult('tests');
  wasRunning = per?.running ?? false;
});

export function PerView(): ReactNode {
  const { config } = useEdit();
  const mode = useStore(kept.mode);
  const fromPc = mode === 'editor' || mode === 'own';
  const { sender, receiver, senderField, receiverField, lack } = useLink(fromPc);
  const alone = mode === 'slave' ? receiver : sender;
  const [choices, menuFields] = useTesterMenu(alone, mode === 'slave' ? mode : 'master');
  const packets = useStore(kept.packets.store);
  const length = useStore(kept.length.store);
  const current = useAppState((state) => state.per);
  const run = useShownRun('tests');
  const [isPicked, all] = [useStore(picked).tests !== undefined, useStore(runs)];
  const test = useCall('runPerTest');
  const standAlone = useCall('runStandAlone');

  const options = (
    <>
      <Section title="Boards">
        <SelectField label="Settings" value={mode} options={MODES} onChange={kept.mode.set} />
        {mode !== 'slave' && senderField}
        {mode !== 'master' && receiverField}
      </Section>
      <Section title="Traffic">
        {fromPc ? (
          <>
            <KeptNumber label="Packets" of={kept.packets} />
            <KeptNumber label="Length" unit="bytes" of={kept.length} />
          </>
        ) : (
          menuFields
        )}
      </Section>
      {fromPc && <AirInUse sender={sender} receiver={receiver} />}
      {mode === 'editor' && (
        <EditorSummary>
          {trimmed(1e3 * airTimeSeconds(planPacketTest(config, length).config, length), 2)} ms on the air a
          packet.
        </EditorSummary>
      )}
      {mode === 'editor' && <Overrides plan={() => planPacketTest(config, length)} />}
      {mode === 'own' && (
        <p className="muted">
          Each radio keeps what was last written to it, apart from the packet handling that the test needs.
        </p>
      )}
      {!fromPc && (
        <p className="muted">
          This runs the board's stand-alone tester. The other board needs no PC: start it from its own menu,
          on the same band.
        </p>
      )}
    </>
  );
  const start = (): void => {
    showResult('tests');
    if (fromPc)
      test.mutate({
        sender: sender!.id,
        receiver: receiver!.id,
        config,
        packets,
        length,
        ownSettings: mode === 'own',
      });
    else standAlone.mutate({ board: alone!.id, ...choices });
  };
  const actions = (
    <>
      {(fromPc || !alone) && lack}
      <TaskButton
        start="Start PER test"
        stop="Stop"
        tasks={['PER test']}
        needs={fromPc ? [sender, receiver] : [alone]}
        error={(fromPc ? test : standAlone).error}
        onStart={start}
      />
    </>
  );
  // A stand-alone test whose settings could not be read leaves no run behind.
  const isKept = (): boolean =>
    all.some(({ points }) => JSON.stringify(points[0]?.result) === JSON.stringify(current?.result));
  const live = !isPicked && current && (current.running || (current.standAlone && !isKept())) && current;
  const isStarting = !isPicked && !current && (test.isPending || standAlone.isPending);
  const now = { sender, receiver, packets, length, mode, choices };
  const shown = (): ReactNode => {
    if (live) {
      const name = `${live.standAlone ? 'Stand-alone ' : ''}PER test ${live.sender ?? 'the master'} to ${live.receiver ?? 'the slave'}`;
      return <PerResultCard name={name} {...live} />;
    }
    if (isStarting) return <p className="empty">Waiting for the first packets…</p>;
    if (!run?.points.length)
      return <Welcome>No test has run yet. Start one to count the packets that get through.</Welcome>;
    return (
      <>
        <PerOutdated run={run} {...now} onGoBack={() => goBack(run)} />
        <PerResultCard
          key={run.name}
          name={run.name}
          result={run.points[0].result}
          running={false}
          packets={run.packets}
          run={run}
        />
      </>
    );
  };
  return (
    <Workspace options={options} actions={actions}>
      <ResultPages kind="tests" onGoBack={goBack}>
        <TesterProgress />
        {shown()}
        <StandAloneHelp />
      </ResultPages>
    </Workspace>
  );
}
