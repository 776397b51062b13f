import './log.css';
import { ChevronDown, ChevronsDownUp, ChevronsUpDown, ChevronUp } from 'lucide-react';
import { type ReactNode } from 'react';
import { AudioTools, AudioView } from '../audio/audio-view';
import { SerialTerminal, SerialTools } from '../serial/serial-terminal';
import { useStore } from '../store';
import { TraceTools } from '../trace/trace-tools';
import { TraceView } from '../trace/trace-view';
import { IconButton } from '../ui/buttons';
import { Tabs } from '../ui/layout';
import { panes } from '../ui/panes';
import { Split } from '../ui/split';
import { ActivityList } from './activity';
import { kept, PAGE_NAMES, type PageName, showLog } from './dock-state';
import { PacketLog, PacketTools } from './packet-log';

const PAGES: Record<PageName, { tools: ReactNode; body: ReactNode }> = {
  'Packet log': { tools: <PacketTools />, body: <PacketLog /> },
  'Serial terminal': { tools: <SerialTools />, body: <SerialTerminal /> },
  'Radio trace': { tools: <TraceTools />, body: <TraceView /> },
  Audio: { tools: <AudioTools />, body: <AudioView /> },
  Activity: { tools: null, body: <ActivityList /> },
};

/** The height of its row of tabs. */
const FOLDED_PIXELS = 29;

function Dock(): ReactNode {
  const tab = useStore(kept.page);
  const open = useStore(kept.open);
  const tall = useStore(kept.tall);

  return (
    <section className={`dock ${open ? 'open' : ''} ${tall ? 'tall' : ''}`} aria-label="Logs">
      <div className="bar">
        <Tabs label="Logs" names={PAGE_NAMES} selected={tab} onSelect={showLog} />
        <span className="grow" />
        {open && PAGES[tab].tools}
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

/** The logs, under whatever else there is. */
export function WithDock({ children }: { children: ReactNode }): ReactNode {
  const [open, tall] = [useStore(kept.open), useStore(kept.tall)];
  const fixed = !open ? FOLDED_PIXELS : tall ? '65%' : undefined;
  return (
    <Split side="bottom" label="the logs" size={panes.logs.size} fixed={fixed} pane={<Dock />}>
      {children}
    </Split>
  );
}
