import { basename } from 'node:path';
import { InputError } from '../../core/errors';
import { formatBaud, formatHz, quoted } from '../../core/format';
import type { ChipName } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { decodeRf } from '../../core/radio/rf';
import { type ImportedSet, importSettings } from '../../core/settings/import/import';
import { readBinaryFile } from '../files';
import { note } from './output';

export interface SettingsFileOptions {
  chip?: ChipName;
  crystal?: number;
  /** Counted from 1. */
  set?: number;
}

function chooseSet(sets: ImportedSet[], number: number | undefined, flag: string): ImportedSet {
  const chosen = number === undefined && sets.length > 1 ? undefined : sets[(number ?? 1) - 1];
  if (chosen) return chosen;
  const list = sets.map(({ name, config }, index) => {
    const { carrierFrequencyHz, symbolRateBaud } = decodeRf(config);
    return `\n  ${index + 1}: ${quoted(name)}, ${config.chip}, ${formatHz(carrierFrequencyHz)}, ${formatBaud(symbolRateBaud)}`;
  });
  throw new InputError(
    number === undefined ? `It holds ${sets.length} sets of settings.` : `There is no set ${number}.`,
    `Choose one with ${flag}:${list.join('')}`,
  );
}

/** One set from a settings file of any format. What the importer assumed goes to standard error. */
export function readSettingsFile(
  path: string,
  { chip, crystal, set }: SettingsFileOptions,
  setFlag = '--set',
): ImportedSet {
  const chosen = readBinaryFile(path, (bytes) =>
    chooseSet(importSettings(bytes, { fileName: basename(path), chip, crystalHz: crystal }), set, setFlag),
  );
  for (const text of chosen.notes) note(`Note: ${text}`);
  return chosen;
}

export interface SettingsOptions extends SettingsFileOptions {
  settings?: string;
}

/** What --settings names, if it was given. */
export function settingsOption(options: SettingsOptions): RadioConfig | null {
  if (options.settings === undefined) {
    if (options.set === undefined) return null;
    throw new InputError('--set chooses from a settings file, and none was given.', 'Add --settings.');
  }
  const { config } = readSettingsFile(options.settings, options);
  const { chip = config.chip, crystal = config.crystalHz } = options;
  if (chip === config.chip && crystal === config.crystalHz) return config;
  throw new InputError(
    '--chip or --crystal contradicts the settings file.',
    'Leave the option out, or change the file.',
  );
}
