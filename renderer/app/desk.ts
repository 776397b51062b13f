import { call } from '../api/bridge';
import { restoreRuns } from '../per/runs';
import { restorePreferences } from '../preferences';
import { restoreEdit } from '../settings/editor';

/** Brings the window back as it was left. If main cannot be reached, the defaults do. */
export async function restoreDesk(): Promise<void> {
  const desk = await call('getDesk', {}).catch(() => null);
  if (!desk) return;
  restorePreferences(desk.preferences);
  restoreEdit(desk.edit);
  restoreRuns(desk.lastTest, desk.sweeps);
}
