import './log.css';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useStore } from '../store';
import { Tabs } from '../ui/layout';
import { activityLog, packetLog } from './logs';
import { PacketList } from './packet-list';

const TABS = ['Packet log', 'Activity'] as const;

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

export function Dock(): ReactNode {
  const [tab, setTab] = useState<(typeof TABS)[number]>('Packet log');
  const [open, setOpen] = useState(true);
  const { packets, total } = useStore(packetLog);
  const showsPackets = tab === 'Packet log';
  const Chevron = open ? ChevronDown : ChevronUp;
  return (
    <section className={`dock ${open ? 'open' : ''}`} aria-label="Logs">
      <div className="bar">
        <Tabs
          label="Logs"
          names={TABS}
          selected={tab}
          onSelect={(name) => {
            setTab(name);
            setOpen(true);
          }}
        />
        <span className="grow" />
        {showsPackets && (
          <span className="muted">
            {total > packets.length && `the last ${packets.length.toLocaleString('en-US')} of `}
            {total.toLocaleString('en-US')} packets
          </span>
        )}
        <button
          className="quiet"
          onClick={() => (showsPackets ? packetLog.set({ packets: [], total: 0 }) : activityLog.set([]))}
        >
          Clear
        </button>
        <button
          className="quiet"
          aria-label={open ? 'Hide the logs' : 'Show the logs'}
          onClick={() => setOpen(!open)}
        >
          <Chevron aria-hidden />
        </button>
      </div>
      {open && !showsPackets && <ActivityList />}
      {open &&
        showsPackets &&
        (packets.length ? (
          <PacketList packets={packets} />
        ) : (
          <p className="empty">Packets that the boards send and receive appear here.</p>
        ))}
    </section>
  );
}
