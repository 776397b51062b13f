import { type ReactNode, useState } from 'react';
import { MAX_PACKET_LENGTH, MAX_PACKETS, planReceiving, planSending } from '../../core/jobs/plan';
import { MAX_INTERVAL_MS, packetLength } from '../../core/jobs/traffic';
import { LENGTH_CONFIG } from '../../core/radio/field-choices';
import { getField } from '../../core/radio/registers';
import { formatCount, hexBytes } from '../../core/units/format';
import { useAppState, useCall } from '../api/queries';
import { AirInUse } from '../boards/air-in-use';
import { useLink } from '../boards/link';
import { TaskButton } from '../boards/task-button';
import { preference, wholeNumber } from '../preferences';
import { JobConditions, jobFacts, type JobFacts } from '../results/job-facts';
import { useEdit } from '../settings/editor';
import { EditorSummary, Overrides } from '../settings/in-use';
import { useStore } from '../store';
import { IntegerField } from '../ui/fields';
import { KeptCheck, KeptNumber } from '../ui/kept-fields';
import { Section, Workspace } from '../ui/layout';
import { Counts } from './counts';
import { counted, noteStart } from './counted';
import { usePayload } from './payload';

const kept = {
  sequence: preference<boolean>('send.sequence', true),
  endless: preference<boolean>('send.endless', false),
  count: wholeNumber('send.count', 100, 1, MAX_PACKETS),
  intervalMs: wholeNumber('send.intervalMs', 50, 0, MAX_INTERVAL_MS),
};

export function PacketsView(): ReactNode {
  const { config } = useEdit();
  const { sender, receiver, senderField, receiverField, lack } = useLink(false);
  const sending = useCall('sendPackets');
  const receiving = useCall('receivePackets');
  const [payload, payloadFields] = usePayload();
  const sequence = useStore(kept.sequence);
  const endless = useStore(kept.endless);
  const count = useStore(kept.count.store);
  const intervalMs = useStore(kept.intervalMs.store);
  const [expected, setExpected] = useState<number | null>(null);

  const request = { payload, sequence, count: endless ? 0 : count, intervalMs };
  const infinite = getField(config.registers, 'LENGTH_CONFIG') >= LENGTH_CONFIG.infinite;
  const length = expected ?? packetLength(request);
  const air = useAppState((state) => state.air);
  const jobs = useStore(counted);
  const [started, setStarted] = useState<Partial<Record<'sending' | 'receiving', JobFacts>>>({});
  const bytes =
    typeof payload === 'number'
      ? `${payload} random bytes`
      : hexBytes(payload.slice(0, 16)) + (payload.length > 16 ? '…' : '');
  const traffic = `${endless ? 'endless' : formatCount(count)} × ${sequence ? 'a number and ' : ''}${bytes}, every ${intervalMs} ms`;
  const now = {
    sending: jobFacts({ Traffic: traffic }, config, air),
    receiving: jobFacts(infinite ? { Expected: `${length} bytes` } : {}, config, air, sender, receiver),
  };
  const isCurrent = {
    sending: jobs['sending packets'] === sender?.id,
    receiving: jobs['receiving packets'] === receiver?.id,
  };
  const conditions = (end: keyof typeof now): ReactNode =>
    isCurrent[end] &&
    started[end] && (
      <JobConditions started={started[end]} now={now[end]} running={{ sending, receiving }[end].isPending} />
    );

  const options = (
    <>
      <Section title="Send">
        {senderField}
        {payloadFields}
        <KeptCheck label="Begin with a sequence number" of={kept.sequence} />
        <KeptNumber label="Interval" unit="ms" of={kept.intervalMs} />
        <KeptNumber label="Packets" disabled={endless} of={kept.count} />
        <KeptCheck label="Until stopped" of={kept.endless} />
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
      <AirInUse sender={sender} receiver={receiver} />
      <EditorSummary />
    </>
  );
  const actions = (
    <>
      {lack}
      <TaskButton
        start="Start receiving"
        stop="Stop receiving"
        tasks={['receiving packets']}
        needs={[receiver]}
        error={receiving.error}
        onStart={() => {
          setStarted({ ...started, receiving: now.receiving });
          noteStart('receiving packets', receiver!.id);
          receiving.mutate({ board: receiver!.id, config, length: infinite ? length : undefined });
        }}
      />
      <TaskButton
        start="Start sending"
        stop="Stop sending"
        tasks={['sending packets']}
        needs={[sender]}
        error={sending.error}
        onStart={() => {
          setStarted({ ...started, sending: now.sending });
          noteStart('sending packets', sender!.id);
          sending.mutate({ board: sender!.id, config, ...request });
        }}
      />
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      <Counts title="Sending" board={sender} isCurrent={isCurrent.sending}>
        {conditions('sending')}
        <Overrides plan={() => planSending(config, packetLength(request))} />
      </Counts>
      <Counts title="Receiving" board={receiver} isCurrent={isCurrent.receiving}>
        {conditions('receiving')}
        <Overrides plan={() => planReceiving(config, length)} />
      </Counts>
    </Workspace>
  );
}
