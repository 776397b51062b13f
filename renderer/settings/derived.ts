/** What is worked out from settings, once for all who show it. */
import { checkSettings } from '../../core/findings/check';
import type { RadioConfig } from '../../core/radio/config';
import { toSettings } from '../../core/settings/settings';

function once<Result>(work: (config: RadioConfig) => Result): (config: RadioConfig) => Result {
  const known = new WeakMap<RadioConfig, Result>();
  return (config) => known.get(config) ?? known.set(config, work(config)).get(config)!;
}

export const problemsOf = once((config) => checkSettings({ config }));
export const settingsOf = once((config) => toSettings({ config, name: '' }));
