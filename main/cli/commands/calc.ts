import { calculate, roundingNotes } from '../../../core/radio/parameters';
import { decodeRf } from '../../../core/radio/rf';
import { toSettings } from '../../../core/settings/settings';
import { type OutputOptions, printSettings } from '../output';
import { parametersFrom, type RadioOptions } from '../radio-options';

export function calc(options: RadioOptions & OutputOptions & { name?: string }): void {
  const asked = parametersFrom(options);
  const config = calculate(options.chip ?? 'CC1101', asked, options.crystal);
  printSettings(
    options,
    toSettings(config, options.name ?? `${config.chip} settings`, roundingNotes(asked, decodeRf(config))),
  );
}
