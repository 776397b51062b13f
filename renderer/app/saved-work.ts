import { call } from '../api/bridge';
import { restoreRuns } from '../results/runs';
import { restorePreferences } from '../preferences';
import { restoreEdit } from '../settings/editor';

/** Brings the window back as it was left. If main cannot be reached, the defaults do. */
export async function restoreSavedWork(): Promise<void> {
  const savedWork = await call('getSavedWork', {}).catch(() => null);
  if (!savedWork) return;
  restorePreferences(savedWork.preferences);
  restoreEdit(savedWork.edit);
  restoreRuns([...savedWork.tests, ...savedWork.sweeps]);
}
