import { oneOf, preference } from '../preferences';
import { panes } from '../ui/panes';

export const PAGE_NAMES = ['Packet log', 'Serial terminal', 'Radio trace', 'Audio', 'Activity'] as const;
export type PageName = (typeof PAGE_NAMES)[number];

export const kept = {
  page: oneOf('dock.page', PAGE_NAMES),
  open: panes.logs.open,
  tall: preference<boolean>('dock.tall', false),
};

export function showLog(page: PageName): void {
  kept.page.set(page);
  kept.open.set(true);
}
