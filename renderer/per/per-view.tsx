import './per.css';
import { Play, Square } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatBaud, formatDbm, formatHz, trimmed } from '../../core/format';
import { describeOverride, MAX_PACKET_LENGTH, MAX_PACKETS, planPacketTest } from '../../core/per/plan';
import { parseInteger } from '../../core/quantity';
import { CHIPS } from '../../core/radio/chips';
import { airTimeSeconds } from '../../core/radio/packet-format';
import { decodeRf } from '../../core/radio/rf';
import { send } from '../api/bridge';
import { useBoards, useCall, useStudio } from '../api/queries';
import { boardOptions } from '../boards/selection';
import { useEdit } from '../settings/editor';
import { SelectField, TextField } from '../ui/fields';
import { Section, Workspace } from '../ui/layout';
import { ErrorNotice } from '../ui/notice';
import { PerResultCard } from './per-result';

function StandAloneHelp(): ReactNode {
  return (
    <Section title="Without a PC">
      <p className="muted">
        The boards can run the test by themselves. Press S1 on one, choose the band and the role Slave with
        the joystick, and start it with S1. Then start the other as Master. Left and right change a value, S1
        or down goes on, and pushing the joystick leaves.
      </p>
    </Section>
  );
}

export function PerView(): ReactNode {
  const { config } = useEdit();
  const boards = useBoards();
  const run = useStudio((state) => state.per);
  const test = useCall('runPerTest');
  const [picked, setPicked] = useState({ sender: '', receiver: '' });
  const [packets, setPackets] = useState(100);
  const [length, setLength] = useState(20);

  const sender = boards.find(({ id }) => id === picked.sender) ?? boards[0];
  const others = boards.filter((board) => board !== sender && (!board.chip || CHIPS[board.chip].receives));
  const receiver = others.find(({ id }) => id === picked.receiver) ?? others[0];
  const plan = planPacketTest(config, length);
  const rf = decodeRf(config);
  const running = run?.running === true;

  const options = (
    <>
      <Section title="Boards">
        <SelectField
          label="Sender"
          value={sender?.id}
          options={boardOptions(boards)}
          otherwise="None"
          onChange={(id) => setPicked({ ...picked, sender: id })}
        />
        <SelectField
          label="Receiver"
          value={receiver?.id}
          options={boardOptions(others)}
          otherwise="None"
          onChange={(id) => setPicked({ ...picked, receiver: id })}
        />
      </Section>
      <Section title="Traffic">
        <TextField
          label="Packets"
          unit=""
          value={String(packets)}
          onCommit={(text) => setPackets(parseInteger(text, 'number of packets', 1, MAX_PACKETS))}
        />
        <TextField
          label="Length"
          unit="bytes"
          value={String(length)}
          onCommit={(text) => setLength(parseInteger(text, 'packet length', 1, MAX_PACKET_LENGTH))}
        />
      </Section>
      <Section title="From the editor">
        <p>
          {config.chip} at {formatHz(rf.carrierFrequencyHz)}
          <br />
          {formatBaud(rf.symbolRateBaud)} {rf.modulation}
          {rf.powerDbm !== null && `, ${formatDbm(rf.powerDbm)}`}
          <br />
          {trimmed(1e3 * airTimeSeconds(plan.config, length), 2)} ms on the air a packet
        </p>
      </Section>
    </>
  );
  const actions = running ? (
    <button className="primary" data-stops onClick={() => send('cancelTask', { board: run.sender })}>
      <Square aria-hidden /> Stop
    </button>
  ) : (
    <>
      <ErrorNotice error={test.error} />
      {!receiver && <p className="muted">The test needs a second board that can receive.</p>}
      <button
        className="primary"
        disabled={!receiver || sender.task !== null || receiver.task !== null}
        onClick={() => test.mutate({ sender: sender.id, receiver: receiver.id, config, packets, length })}
      >
        <Play aria-hidden /> Start PER test
      </button>
    </>
  );
  return (
    <Workspace options={options} actions={actions}>
      {run ? (
        <PerResultCard run={run} />
      ) : (
        <p className="empty">No test has run yet. Start one to count the packets that get through.</p>
      )}
      <Section title="Changed for the test, and put back afterwards">
        <ul className="overrides muted">
          {plan.overrides.map((override) => (
            <li key={override.field}>{describeOverride(override)}</li>
          ))}
          {plan.overrides.length === 0 && <li>Nothing: the settings suit the test as they are.</li>}
        </ul>
      </Section>
      <StandAloneHelp />
    </Workspace>
  );
}
