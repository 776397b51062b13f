import './log.css';
import { ChevronDown, ChevronsDownUp, ChevronsUpDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AudioTools, AudioView } from '../audio/audio-view';
import { SerialTerminal, SerialTools } from '../serial/serial-terminal';
import { TraceTools } from '../trace/trace-tools';
import { TraceView } from '../trace/trace-view';
import { Tabs } from '../ui/layout';
import { ActivityList } from './activity';
import { PacketLog, PacketTools } from './packet-log';

const PAGES = {
  'Packet log': { tools: <PacketTools />, body: <PacketLog /> },
  'Serial terminal': { tools: <SerialTools />, body: <SerialTerminal /> },
  'Radio trace': { tools: <TraceTools />, body: <TraceView /> },
  Audio: { tools: <AudioTools />, body: <AudioView /> },
  Activity: { tools: null, body: <ActivityList /> },
};
type PageName = keyof typeof PAGES;

export function Dock(): ReactNode {
  const [tab, setTab] = useState<PageName>('Packet log');
  const [open, setOpen] = useState(true);
  const [tall, setTall] = useState(false);
  const Resize = tall ? ChevronsDownUp : ChevronsUpDown;
  const Chevron = open ? ChevronDown : ChevronUp;
  return (
    <section className={`dock ${open ? 'open' : ''} ${tall ? 'tall' : ''}`} aria-label="Logs">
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
          aria-label="Enlarge the logs"
          aria-pressed={tall}
          disabled={!open}
          onClick={() => setTall(!tall)}
        >
          <Resize aria-hidden />
        </button>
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
