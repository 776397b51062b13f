import type { KeptEdit } from '../../core/api/saved-work';
import type { RadioConfig } from '../../core/radio/config';
import { applyParameters, type Parameters, parametersOf } from '../../core/radio/parameters';
import { usualConfig } from '../../core/radio/presets';
import { send } from '../api/bridge';
import { Store, useStore } from '../store';

/** The one value that the Radio and Registers tabs both show. */
export interface Edit {
  name: string;
  config: RadioConfig;
  /** What the user typed, for as long as the registers still come from it. */
  asked: Parameters;
  /** The settings before the last change, to show what it moved. */
  previous: RadioConfig;
}

interface History {
  past: Edit[];
  present: Edit;
  future: Edit[];
}

const MAX_UNDO = 200;
const first = usualConfig('CC1101');

export const history = new Store<History>({
  past: [],
  present: {
    name: 'Untitled',
    config: first,
    asked: { frequencyHz: 868.3e6, rateBaud: 38_400 },
    previous: first,
  },
  future: [],
});

/** From here on every change is kept, so that a crash loses none. */
export function restoreEdit(kept: KeptEdit | null): void {
  if (kept) history.patch({ present: { ...kept, previous: kept.config } });
  history.subscribe(() => {
    const { name, config, asked } = history.value.present;
    send('keepEdit', { name, config, asked });
  });
}

export const isUntouched = ({ config }: Edit): boolean => config === first;

export function useEdit(): Edit {
  return useStore(history).present;
}

/** One step that can be undone. */
export function changeSettings(config: RadioConfig, typed: Parameters = {}, name?: string): void {
  const { past, present } = history.value;
  const [before, after] = [parametersOf(present.config), parametersOf(config)];
  const stillTrue = Object.entries(present.asked).filter(
    ([key]) => before[key as keyof Parameters] === after[key as keyof Parameters],
  );
  // These two are steps, not values to hold on to.
  const asked = { ...Object.fromEntries(stillTrue), ...typed, fields: undefined, ramping: undefined };
  history.set({
    past: [...past, present].slice(-MAX_UNDO),
    present: { name: name ?? present.name, config, asked, previous: present.config },
    future: [],
  });
}

/** Nothing that was typed for the old settings applies to these. */
export function openSettings(config: RadioConfig, name: string): void {
  changeSettings(config, {}, name);
  history.patch({ present: { ...history.value.present, asked: {} } });
}

export function changeParameters(typed: Parameters): void {
  changeSettings(applyParameters(history.value.present.config, typed), typed);
}

export function undo(): void {
  const { past, present, future } = history.value;
  if (past.length)
    history.set({ past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] });
}

export function redo(): void {
  const { past, present, future } = history.value;
  if (future.length) history.set({ past: [...past, present], present: future[0], future: future.slice(1) });
}
