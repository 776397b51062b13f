import {
  Activity,
  AudioLines,
  Binary,
  ChartLine,
  CircleQuestionMark,
  Cpu,
  FlaskConical,
  Gauge,
  type LucideIcon,
  Package,
  PanelBottom,
  PanelLeft,
  PanelRight,
  RadioTower,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { showManual } from '../help/manual-dialog';
import { type Store, useStore } from '../store';
import { IconButton } from '../ui/buttons';
import { Tabs } from '../ui/layout';
import { panes } from '../ui/panes';
import { currentTab, TAB_NAMES, type TabName } from './navigation';

const ICONS: Record<TabName, LucideIcon> = {
  Radio: RadioTower,
  Registers: Binary,
  Packets: Package,
  Spectrum: AudioLines,
  PER: Gauge,
  Sweep: ChartLine,
  Firmware: Cpu,
  Examples: FlaskConical,
  Signals: Activity,
};

function Toggle({ label, icon, open }: { label: string; icon: LucideIcon; open: Store<boolean> }): ReactNode {
  const isOpen = useStore(open);
  return <IconButton label={label} icon={icon} aria-pressed={isOpen} onClick={() => open.set(!isOpen)} />;
}

export function Rail(): ReactNode {
  return (
    <nav className="rail" aria-label="Tasks and panes">
      <Tabs
        label="Tasks"
        names={TAB_NAMES}
        icons={ICONS}
        selected={useStore(currentTab)}
        onSelect={currentTab.set}
      />
      <div className="toggles">
        <Toggle label="Show the options" icon={PanelLeft} open={panes.options.open} />
        <Toggle label="Show the board panels" icon={PanelRight} open={panes.panels.open} />
        <Toggle label="Show the log pane" icon={PanelBottom} open={panes.logs.open} />
        <IconButton label="Manual" icon={CircleQuestionMark} onClick={() => showManual()} />
      </div>
    </nav>
  );
}
