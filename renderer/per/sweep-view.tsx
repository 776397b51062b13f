import { useMutation } from '@tanstack/react-query';
import { FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { InputError } from '../../core/errors';
import { formatBaud } from '../../core/format';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planPacketTest } from '../../core/per/plan';
import {
  SWEEP_VARIABLES,
  sweepValues,
  type SweepVariable,
  usualRange,
  VARIABLE_LABELS,
} from '../../core/per/runs';
import { decodeRf } from '../../core/radio/rf';
import { call } from '../api/bridge';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { IntegerField, SelectField, TextField } from '../ui/fields';
import { askForFile } from '../ui/file-dialogs';
import { Section, Workspace } from '../ui/layout';
import { ErrorNotice } from '../ui/notice';
import { freeName, openRun } from './runs';
import { SweepResults } from './sweep-results';

type Range = ReturnType<typeof usualRange>;

function parseNumber(text: string): number {
  const number = text.trim().replace(',', '.').replace('−', '-');
  if (/^[+-]?\d+(\.\d+)?$/.test(number)) return Number(number);
  throw new InputError('That is not a number.', 'Type one without its unit, such as 2.5.');
}

export function SweepView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField } = useLink(true);
  const [picked, setPicked] = useState<SweepVariable>('pathLoss');
  // Until the user types a range, it follows the settings.
  const [ranges, setRanges] = useState<Partial<Record<SweepVariable, Range>>>({});
  const [packets, setPackets] = useState(200);
  const [length, setLength] = useState(20);

  const variables = SWEEP_VARIABLES.filter((name) => name !== 'pathLoss' || sender?.emulated);
  const variable = variables.includes(picked) ? picked : variables[0];
  const range = ranges[variable] ?? usualRange(variable, config);
  const opening = useMutation({ mutationFn: openRun });
  const sweep = useMutation({
    mutationFn: () => {
      const { symbolRateBaud, modulation } = decodeRf(config);
      const name = freeName(`${config.chip}, ${formatBaud(symbolRateBaud)} ${modulation}`);
      const values = sweepValues(variable, config, ...range);
      return call('runSweep', {
        sender: sender!.id,
        receiver: receiver!.id,
        config,
        packets,
        length,
        name,
        variable,
        values,
      });
    },
  });

  const options = (
    <>
      <Section title="Boards">
        {senderField}
        {receiverField}
      </Section>
      <Section title="Sweep">
        <SelectField
          label="Vary"
          value={variable}
          options={variables.map((name) => [name, VARIABLE_LABELS[name]] as const)}
          onChange={setPicked}
        />
        {(variable === 'power' ? ['From', 'To'] : ['From', 'To', 'Step']).map((label, index) => (
          <TextField
            key={label}
            label={label}
            unit=""
            value={String(range[index])}
            onCommit={(text) =>
              setRanges({ ...ranges, [variable]: range.with(index, parseNumber(text)) as Range })
            }
          />
        ))}
        <IntegerField
          label="Packets"
          unit="each"
          min={1}
          max={MAX_PACKETS}
          value={packets}
          onChange={setPackets}
        />
        {variable !== 'length' && (
          <IntegerField
            label="Length"
            unit="bytes"
            min={1}
            max={MAX_PACKET_LENGTH}
            value={length}
            onChange={setLength}
          />
        )}
      </Section>
      <EditorSummary />
    </>
  );
  const actions = (
    <>
      <ErrorNotice error={opening.error} />
      <button onClick={() => askForFile('.json', opening.mutate)}>
        <FolderOpen aria-hidden /> Open a saved run
      </button>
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
  return (
    <Workspace options={options} actions={actions}>
      <SweepResults />
      <Overrides plan={() => planPacketTest(config, length)} />
    </Workspace>
  );
}
