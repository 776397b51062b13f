import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import { formatCount, hexBytes } from '../../core/format';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planReceiving, planSending } from '../../core/per/plan';
import { parseHexBytes } from '../../core/quantity';
import { LENGTH_CONFIG } from '../../core/radio/field-choices';
import { getField } from '../../core/radio/registers';
import { MAX_INTERVAL_MS, packetLength, type SendRequest, type TrafficCounts } from '../../core/traffic';
import { useCall } from '../api/queries';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { Diagnosis, DroppedReports } from '../per/diagnosis';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { CheckField, IntegerField, SelectField, TextField } from '../ui/fields';
import { Figures } from '../ui/figures';
import { Section, Workspace } from '../ui/layout';

const KINDS = ['Text', 'Hex', 'Random'] as const;

function usePayload(): [payload: SendRequest['payload'], fields: ReactNode] {
  const [kind, setKind] = useState<(typeof KINDS)[number]>('Text');
  const [text, setText] = useState('Hello, radio');
  const [bytes, setBytes] = useState([0xde, 0xad, 0xbe, 0xef]);
  const [length, setLength] = useState(20);
  const fields = (
    <>
      <SelectField
        label="Payload"
        value={kind}
        options={KINDS.map((name) => [name, name] as const)}
        onChange={setKind}
      />
      {kind === 'Text' && <TextField label="Text" value={text} onCommit={setText} />}
      {kind === 'Hex' && (
        <TextField
          label="Bytes"
          value={hexBytes(bytes)}
          onCommit={(typed) => setBytes(parseHexBytes(typed))}
        />
      )}
      {kind === 'Random' && (
        <IntegerField
          label="Length"
          unit="bytes"
          min={0}
          max={MAX_PACKET_LENGTH}
          value={length}
          onChange={setLength}
        />
      )}
    </>
  );
  return [{ Text: [...new TextEncoder().encode(text)], Hex: bytes, Random: length }[kind], fields];
}

const SHOWN = {
  Sending: { sent: 'Sent', fifoErrors: 'FIFO underflows' },
  Receiving: { received: 'Received', crcErrors: 'CRC errors', fifoErrors: 'FIFO overflows' },
} satisfies Record<string, Partial<Record<keyof TrafficCounts, string>>>;

function Counts({
  title,
  board,
  children,
}: {
  title: keyof typeof SHOWN;
  board: BoardState | undefined;
  children: ReactNode;
}): ReactNode {
  const counts = board?.traffic;
  return (
    <section className="card" aria-label={title}>
      <div className="row">
        <h2 className="grow">
          {title}
          {board && `, board ${board.id}`}
        </h2>
        {board?.emulated && <span className="tag">emulated</span>}
      </div>
      <Figures
        figures={Object.entries(SHOWN[title]).map(([key, name]) => [
          name,
          counts ? formatCount(counts[key as 'sent']) : '–',
        ])}
      />
      <DroppedReports count={counts?.droppedReports ?? 0} />
      {title === 'Receiving' && <Diagnosis causes={counts?.diagnosis ?? []} />}
      {children}
    </section>
  );
}

export function PacketsView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField } = useLink(false);
  const sending = useCall('sendPackets');
  const receiving = useCall('receivePackets');
  const [payload, payloadFields] = usePayload();
  const [sequence, setSequence] = useState(true);
  const [endless, setEndless] = useState(false);
  const [count, setCount] = useState(100);
  const [intervalMs, setIntervalMs] = useState(50);
  const [expected, setExpected] = useState<number | null>(null);

  const request = { payload, sequence, count: endless ? 0 : count, intervalMs };
  const infinite = getField(config.registers, 'LENGTH_CONFIG') >= LENGTH_CONFIG.infinite;
  const length = expected ?? packetLength(request);

  const options = (
    <>
      <Section title="Send">
        {senderField}
        {payloadFields}
        <CheckField label="Begin with a sequence number" checked={sequence} onChange={setSequence} />
        <IntegerField
          label="Interval"
          unit="ms"
          min={0}
          max={MAX_INTERVAL_MS}
          value={intervalMs}
          onChange={setIntervalMs}
        />
        <IntegerField
          label="Packets"
          min={1}
          max={MAX_PACKETS}
          disabled={endless}
          value={count}
          onChange={setCount}
        />
        <CheckField label="Until stopped" checked={endless} onChange={setEndless} />
      </Section>
      <Section title="Receive">
        {receiverField}
        {infinite && (
          <IntegerField
            label="Expect"
            unit="bytes"
            min={1}
            max={MAX_PACKET_LENGTH}
            value={length}
            onChange={setExpected}
          />
        )}
      </Section>
      <EditorSummary />
    </>
  );
  const actions = (
    <>
      <TaskButton
        start="Start receiving"
        stop="Stop receiving"
        tasks={['receiving packets']}
        needs={[receiver]}
        error={receiving.error}
        onStart={() =>
          receiving.mutate({ board: receiver!.id, config, length: infinite ? length : undefined })
        }
      />
      <TaskButton
        start="Start sending"
        stop="Stop sending"
        tasks={['sending packets']}
        needs={[sender]}
        error={sending.error}
        onStart={() => sending.mutate({ board: sender!.id, config, ...request })}
      />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      <Counts title="Sending" board={sender}>
        <Overrides plan={() => planSending(config, packetLength(request))} />
      </Counts>
      <Counts title="Receiving" board={receiver}>
        <Overrides plan={() => planReceiving(config, length)} />
      </Counts>
    </Workspace>
  );
}
