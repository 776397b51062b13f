import { Store, useStore } from '../store';
import type { Viewport } from './viewport';

/** Where the user is in a board's trace. */
export interface Place {
  viewport: Viewport;
  /** The marked moment. */
  cursor: number | null;
  /** The number of the selected line. */
  line: number | null;
}

export const START: Place = { viewport: null, cursor: null, line: null };
const places = new Store<Record<string, Place | undefined>>({});

export function usePlace(board: string): Place {
  return useStore(places)[board] ?? START;
}

export function move(board: string, change: (place: Place) => Partial<Place>): void {
  const place = places.value[board] ?? START;
  places.patch({ [board]: { ...place, ...change(place) } });
}
