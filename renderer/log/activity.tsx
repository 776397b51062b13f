import type { ReactNode } from 'react';
import type { Activity } from '../../core/api/state';
import { onEvent } from '../api/bridge';
import { Store, useStore } from '../store';

const MAX_ENTRIES = 500;
const activityLog = new Store<Activity[]>([]);

onEvent('activity', (entry) => activityLog.set([entry, ...activityLog.value].slice(0, MAX_ENTRIES)));

export function ActivityList(): ReactNode {
  const entries = useStore(activityLog);
  if (entries.length === 0)
    return <p className="empty">Firmware loads, writes to a radio, warnings and errors are listed here.</p>;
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
