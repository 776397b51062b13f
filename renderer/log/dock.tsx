import './log.css';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AudioTools, AudioView } from '../audio/audio-view';
import { SerialTerminal, SerialTools } from '../serial/serial-terminal';
import { useStore } from '../store';
import { Tabs } from '../ui/layout';
import { activityLog, packetLog } from './logs';
import { PacketList } from './packet-list';

function ActivityList(): ReactNode {
  const entries = useStore(activityLog);
  if (entries.length === 0) return <p className="empty">Nothing has happened yet.</p>;
  return (
    <ul className="activity" aria-label="Activity, newest first" tabIndex={0}>
      {entries.map(({ time, level, text }, index) => (
        <li key={entries.length - index} className={level}>
          <span className="mono muted">{new Date(time).toLocaleTimeString('en-GB')}</span>{' '}
          {level !== 'info' && <strong>{level}: </strong>}
          {text}
        </li>
      ))}
    </ul>
  );
}

function PacketLog(): ReactNode {
  const { packets } = useStore(packetLog);
  return packets.length ? (
    <PacketList packets={packets} />
  ) : (
    <p className="empty">Packets that the boards send and receive appear here.</p>
  );
}

function PacketTools(): ReactNode {
  const { packets, total } = useStore(packetLog);
  return (
    <>
      <span className="muted">
        {total > packets.length && `the last ${packets.length.toLocaleString('en-US')} of `}
        {total.toLocaleString('en-US')} packets
      </span>
      <button className="quiet" onClick={() => packetLog.set({ packets: [], total: 0 })}>
        Clear
      </button>
    </>
  );
}

const PAGES = {
  'Packet log': { tools: <PacketTools />, body: <PacketLog /> },
  'Serial terminal': { tools: <SerialTools />, body: <SerialTerminal /> },
  Audio: { tools: <AudioTools />, body: <AudioView /> },
  Activity: { tools: null, body: <ActivityList /> },
};
type PageName = keyof typeof PAGES;

export function Dock(): ReactNode {
  const [tab, setTab] = useState<PageName>('Packet log');
  const [open, setOpen] = useState(true);
  const Chevron = open ? ChevronDown : ChevronUp;
  return (
    <section className={`dock ${open ? 'open' : ''}`} aria-label="Logs">
      <div className="bar">
        <Tabs
          label="Logs"
          names={Object.keys(PAGES) as PageName[]}
          selected={tab}
          onSelect={(name) => {
            setTab(name);
            setOpen(true);
          }}
        />
        <span className="grow" />
        {PAGES[tab].tools}
        <button
          className="quiet"
          aria-label={open ? 'Hide the logs' : 'Show the logs'}
          onClick={() => setOpen(!open)}
        >
          <Chevron aria-hidden />
        </button>
      </div>
      {open && PAGES[tab].body}
    </section>
  );
}
