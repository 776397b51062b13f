import './per.css';
import { type ReactNode, useState } from 'react';
import { trimmed } from '../../core/format';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planPacketTest } from '../../core/per/plan';
import { airTimeSeconds } from '../../core/radio/packet-format';
import { useCall, useStudio } from '../api/queries';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { IntegerField, SelectField } from '../ui/fields';
import { Section, Workspace } from '../ui/layout';
import { PerResultCard } from './per-result';
import { lastTest, SaveRun } from './runs';
import { StandAloneHelp, TesterProgress, useTesterMenu } from './stand-alone';

const MODES = [
  ['editor', 'The editor'],
  ['own', 'Their own'],
  ['master', 'Menu: master'],
  ['slave', 'Menu: slave'],
] as const;

export function PerView(): ReactNode {
  const { config } = useEdit();
  const [mode, setMode] = useState<(typeof MODES)[number][0]>('editor');
  const fromPc = mode === 'editor' || mode === 'own';
  const { sender, receiver, senderField, receiverField } = useLink(fromPc);
  const alone = mode === 'slave' ? receiver : sender;
  const [choices, menuFields] = useTesterMenu(alone, mode === 'slave' ? mode : 'master');
  const [packets, setPackets] = useState(100);
  const [length, setLength] = useState(20);
  const shown = useStudio((state) => state.per);
  const run = useStore(lastTest);
  const test = useCall('runPerTest');
  const standAlone = useCall('runStandAlone');

  const options = (
    <>
      <Section title="Boards">
        <SelectField label="Settings" value={mode} options={MODES} onChange={setMode} />
        {mode !== 'slave' && senderField}
        {mode !== 'master' && receiverField}
      </Section>
      <Section title="Traffic">
        {fromPc ? (
          <>
            <IntegerField label="Packets" min={1} max={MAX_PACKETS} value={packets} onChange={setPackets} />
            <IntegerField
              label="Length"
              unit="bytes"
              min={1}
              max={MAX_PACKET_LENGTH}
              value={length}
              onChange={setLength}
            />
          </>
        ) : (
          menuFields
        )}
      </Section>
      {mode === 'editor' && (
        <EditorSummary>
          {trimmed(1e3 * airTimeSeconds(planPacketTest(config, length).config, length), 2)} ms on the air a
          packet
        </EditorSummary>
      )}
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
  const start = (): void =>
    fromPc
      ? test.mutate({
          sender: sender!.id,
          receiver: receiver!.id,
          config,
          packets,
          length,
          ownSettings: mode === 'own',
        })
      : standAlone.mutate({ board: alone!.id, ...choices });
  const actions = (
    <>
      {fromPc && !receiver && <p className="muted">The test needs a second board that can receive.</p>}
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
  const savable = run && JSON.stringify(run.points[0].result) === JSON.stringify(shown?.result);
  return (
    <Workspace options={options} actions={actions}>
      <TesterProgress />
      {shown ? (
        <PerResultCard run={shown}>{savable && <SaveRun run={run} />}</PerResultCard>
      ) : (
        <p className="empty">No test has run yet. Start one to count the packets that get through.</p>
      )}
      {mode === 'editor' && <Overrides plan={() => planPacketTest(config, length)} />}
      <StandAloneHelp />
    </Workspace>
  );
}
