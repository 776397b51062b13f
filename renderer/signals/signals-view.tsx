import './signals.css';
import { type ReactNode, useMemo, useState } from 'react';
import { Failure } from '../../core/common/errors';
import { exampleSignal } from '../../core/signals/example';
import { writeSignal } from '../../core/signals/formats/formats';
import { MAX_REPEATS, SIGNAL_ENDINGS, type SignalFormat } from '../../core/signals/formats/names';
import { configFor, RADIO_RULES } from '../../core/signals/playing';
import { type Keying, KEYINGS } from '../../core/signals/raw-signal';
import { parseQuantity, QUANTITIES } from '../../core/units/quantity';
import { useCall } from '../api/queries';
import { AirInUse } from '../boards/air-in-use';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { withBanner } from '../files/import-request';
import { changeSettings, useEdit } from '../settings/editor';
import { useStore } from '../store';
import { ActionButton } from '../ui/buttons';
import { IntegerField, SelectField, TextField } from '../ui/fields';
import { askForFile } from '../ui/file-dialogs';
import { Section, Workspace } from '../ui/layout';
import { useWhileTrue } from '../ui/fresh';
import { MenuButton } from '../ui/menu';
import { ErrorNotice, Notice } from '../ui/notice';
import { saveFile } from '../ui/save-file';
import { openSignal, showBytes, showSignal, type Shown, signals } from './shown';
import { SignalDetails } from './signal-details';

const FORMATS: [SignalFormat, string][] = [
  ['sub', 'Flipper .sub'],
  ['ook', 'rtl_433 .ook'],
  ['cu8', 'IQ .cu8'],
  ['esphome', 'ESPHome action'],
  ['json', 'JSON'],
];

function Saving({ shown, frequencyHz }: { shown: Shown | null; frequencyHz: number }): ReactNode {
  const [said, setSaid] = useState<{ of: Shown; notes: string[] }>();
  const save = async (of: Shown, format: SignalFormat): Promise<void> => {
    const facts = format === 'cu8' ? `_${frequencyHz / 1e6}M_250k` : '';
    const name = `${of.name.replace(/(_[\d.]+[Mk])*\.\w+$/, '')}${facts}.${SIGNAL_ENDINGS[format]}`;
    const { content, notes } = writeSignal({ ...of.signal, frequencyHz }, format, name);
    setSaid({ of, notes });
    await saveFile(name, content);
  };
  return (
    <>
      <MenuButton
        label="Export the signal"
        disabled={!shown}
        items={FORMATS.map(([format, label]) => ({
          label,
          onSelect: () => void withBanner(() => save(shown!, format)),
        }))}
      />
      {said?.of === shown && said.notes.length > 0 && <Notice level="info">{said.notes.join(' ')}</Notice>}
    </>
  );
}

export function SignalsView(): ReactNode {
  const { present, previous } = useStore(signals);
  const { config } = useEdit();
  const { chip, crystalHz } = config;
  const { sender, receiver, senderField, receiverField, lack } = useLink(false);
  // What is typed holds until another signal brings its own.
  const [typed, setTyped] = useState<{ for: Shown | null; frequencyHz: number; modulation: Keying }>({
    for: null,
    frequencyHz: 433.92e6,
    modulation: 'ASK/OOK',
  });
  const own = typed.for === present ? null : present?.signal;
  const [frequencyHz, modulation] = [
    own?.frequencyHz ?? typed.frequencyHz,
    own?.modulation ?? typed.modulation,
  ];
  const change = (changes: Partial<typeof typed>): void =>
    setTyped({ for: present, frequencyHz, modulation, ...changes });
  const [repeat, setRepeat] = useState(1);
  const capturing = useCall('captureSignal', ({ signal, emulated }, { board }) => {
    if (signal) showSignal(`Capture on ${emulated ? 'emulated ' : ''}board ${board}`, signal);
  });
  const replaying = useCall('replaySignal');
  const playing = useCall('playSignal');
  const making = useCall('makeSettings', (made) => changeSettings(made.config, {}, present?.name));
  const signal = present && { ...present.signal, modulation };
  const played = { signal: signal!, frequencyHz, repeat };
  const error = useWhileTrue(making.error ?? playing.error, [present, frequencyHz, modulation, repeat, chip]);
  const made = useWhileTrue(making.data, [present, frequencyHz, modulation]);
  const failure = capturing.data?.failure;
  const lostSamples = useMemo(
    () => failure && new Failure(failure.kind, failure.message, failure.remedy),
    [failure],
  );
  const capture = async (): Promise<void> => {
    const deviationHz = present?.signal.deviationHz ?? null;
    capturing.mutate({
      board: receiver!.id,
      config: configFor({ frequencyHz, modulation, deviationHz }, receiver!.chip ?? chip, {}, crystalHz),
    });
  };

  const options = (
    <>
      <Section title="Signal">
        <button onClick={() => askForFile('', (file) => void withBanner(() => openSignal(file)))}>
          Open a signal…
        </button>
        <textarea
          className="paste"
          aria-label="Paste a signal"
          placeholder="Or paste one here"
          rows={1}
          value=""
          onChange={({ target: { value } }) =>
            void (
              value.length > 1 &&
              withBanner(async () => showBytes('Pasted text', new TextEncoder().encode(value)))
            )
          }
        />
        <TextField
          label="Frequency"
          unit="MHz"
          value={String(frequencyHz / 1e6)}
          onCommit={(text) => change({ frequencyHz: parseQuantity(text, QUANTITIES.frequency, 'MHz') })}
        />
        <SelectField
          label="Modulation"
          value={modulation}
          options={KEYINGS.map((name) => [name, name])}
          onChange={(name) => change({ modulation: name })}
        />
        <ActionButton
          disabled={!signal || making.isPending}
          onClick={() => making.mutate({ signal: signal!, chip, frequencyHz })}
        >
          Make settings
        </ActionButton>
        <Saving shown={present} frequencyHz={frequencyHz} />
      </Section>
      <Section title="On the air">
        {receiverField}
        {senderField}
        <IntegerField label="Repeats" value={repeat} min={1} max={MAX_REPEATS} onChange={setRepeat} />
        <ActionButton
          disabled={!signal}
          title="As a remote would, with no board"
          onClick={() => playing.mutate(played)}
        >
          Play on the emulated air
        </ActionButton>
      </Section>
      <AirInUse sender={sender} receiver={receiver} />
    </>
  );
  const actions = (
    <>
      {lack}
      {sender && !sender.emulated && <p className="muted">{RADIO_RULES}</p>}
      <TaskButton
        start="Capture"
        stop="Stop capturing"
        tasks={['capturing']}
        needs={[receiver]}
        error={capturing.error ?? lostSamples}
        onStart={() => void withBanner(capture)}
      />
      <TaskButton
        start="Replay"
        stop="Stop replaying"
        tasks={['replaying']}
        needs={[signal ? sender : undefined]}
        error={replaying.error}
        onStart={() => replaying.mutate({ board: sender!.id, ...played, crystalHz })}
      />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      {capturing.isPending && (
        <Notice level="info">
          Listening. Press the remote's button: the capture ends a second after it.
        </Notice>
      )}
      <ErrorNotice error={error} />
      {made?.config === config && (
        <Notice level="good">The settings are in the Radio tab. {made.notes.join(' ')}</Notice>
      )}
      {present ? (
        <SignalDetails key={present.number} shown={present} previous={previous} />
      ) : (
        <p className="empty">
          Capture a remote or a sensor, or open a file from a Flipper, rtl_433, ESPHome or a SIGNALduino.{' '}
          <button onClick={() => showSignal('Example remote', exampleSignal())}>Show an example</button>
        </p>
      )}
    </Workspace>
  );
}
