import type { RadioConfig } from '../../core/radio/config';
import { onEvent } from '../api/bridge';
import { Store } from '../store';

/** What each board's radio held when it was last read or written. */
export const seenOnBoard = new Store<Record<string, RadioConfig | undefined>>({});

export function forgetRadio(board: string): void {
  if (seenOnBoard.value[board]) seenOnBoard.patch({ [board]: undefined });
}

// A board that has restarted or gone holds other values.
onEvent('state', ({ boards }) => {
  for (const board of Object.keys(seenOnBoard.value))
    if (!boards.some(({ id, firmware, load }) => id === board && firmware && !load)) forgetRadio(board);
});
