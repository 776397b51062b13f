/** The panes that can be resized and folded. */
import { preference, wholeNumber } from '../preferences';

export const panes = {
  options: {
    size: wholeNumber('options.width', 228, 200, 480),
    open: preference<boolean>('options.open', true),
  },
  panels: {
    size: wholeNumber('panels.width', 212, 204, 420),
    open: preference<boolean>('panels.open', true),
  },
  logs: { size: wholeNumber('dock.height', 176, 120, 2000), open: preference<boolean>('dock.open', true) },
};
