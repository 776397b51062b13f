import './log.css';
import { ChevronDown, ChevronsDownUp, ChevronsUpDown, ChevronUp } from 'lucide-react';
import { type ReactNode } from 'react';
import { AudioTools, AudioView } from '../audio/audio-view';
import { oneOf, preference } from '../preferences';
import { SerialTerminal, SerialTools } from '../serial/serial-terminal';
import { useStore } from '../store';
import { TraceTools } from '../trace/trace-tools';
import { TraceView } from '../trace/trace-view';
import { IconButton } from '../ui/buttons';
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
const PAGE_NAMES = Object.keys(PAGES) as (keyof typeof PAGES)[];

const kept = {
  page: oneOf('dock.page', PAGE_NAMES),
  open: preference<boolean>('dock.open', true),
  tall: preference<boolean>('dock.tall', false),
};

export function showLog(page: keyof typeof PAGES): void {
  kept.page.set(page);
  kept.open.set(true);
}

export function Dock(): ReactNode {
  const tab = useStore(kept.page);
  const open = useStore(kept.open);
  const tall = useStore(kept.tall);

  return (
    <section className={`dock ${open ? 'open' : ''} ${tall ? 'tall' : ''}`} aria-label="Logs">
      <div className="bar">
        <Tabs label="Logs" names={PAGE_NAMES} selected={tab} onSelect={showLog} />
        <span className="grow" />
        {PAGES[tab].tools}
        <IconButton
          label="Enlarge the logs"
          icon={tall ? ChevronsDownUp : ChevronsUpDown}
          aria-pressed={tall}
          disabled={!open}
          onClick={() => kept.tall.set(!tall)}
        />
        <IconButton
          label={open ? 'Hide the logs' : 'Show the logs'}
          icon={open ? ChevronDown : ChevronUp}
          onClick={() => kept.open.set(!open)}
        />
      </div>
      {open && PAGES[tab].body}
    </section>
  );
}
