import type { Activity } from '../../core/api/state';
import type { LoggedPacket } from '../../core/board';
import { onEvent } from '../api/bridge';
import { Store } from '../store';

const MAX_PACKETS = 20_000;
const MAX_ACTIVITY = 500;

/** The newest packets. `total` also counts those that have made room or never arrived. */
export const packetLog = new Store<{ packets: LoggedPacket[]; total: number }>({ packets: [], total: 0 });
export const activityLog = new Store<Activity[]>([]);

onEvent('packets', ({ packets, skipped }) => {
  const log = packetLog.value;
  packetLog.set({
    packets: log.packets.concat(packets).slice(-MAX_PACKETS),
    total: log.total + packets.length + skipped,
  });
});
onEvent('activity', (entry) => activityLog.set([entry, ...activityLog.value].slice(0, MAX_ACTIVITY)));
