import { Activity, FolderOpen, Gauge, Usb } from 'lucide-react';
import type { ReactNode } from 'react';
import { adding } from '../boards/add-board';
import { pickFiles } from './files';
import { currentTab } from './navigation';

function testLink(): void {
  if (currentTab.value !== 'PER') return currentTab.set('PER');
  document.querySelector<HTMLElement>('.view:not([hidden]) .actions .primary')?.click();
}

const USES = [
  { Icon: FolderOpen, title: 'Open my settings', text: 'A sketch, a header or a dump', run: pickFiles },
  { Icon: Usb, title: 'Connect my board', text: 'Arduino, ESP or SmartRF04EB', run: () => adding.set(true) },
  { Icon: Gauge, title: 'Test a link', text: 'Count the packets that arrive', run: testLink },
  {
    Icon: Activity,
    title: 'Look at a signal',
    text: 'A remote or a sensor',
    run: () => currentTab.set('Signals'),
  },
];

/** The four things that people come for. */
export function Welcome({ children }: { children?: ReactNode }): ReactNode {
  return (
    <div className="welcome">
      {children && <p className="empty">{children}</p>}
      <div className="uses">
        {USES.map(({ Icon, title, text, run }) => (
          <button key={title} onClick={run}>
            <strong className="row">
              <Icon aria-hidden /> {title}
            </strong>{' '}
            <span className="muted small">{text}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
