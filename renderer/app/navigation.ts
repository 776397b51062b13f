import { Store } from '../store';

export const TAB_NAMES = [
  'Radio',
  'Registers',
  'Packets',
  'Spectrum',
  'PER',
  'Sweep',
  'Firmware',
  'Examples',
] as const;
export type TabName = (typeof TAB_NAMES)[number];

export const currentTab = new Store<TabName>('Radio');
