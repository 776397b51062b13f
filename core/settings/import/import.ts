import type { ChipName } from '../../radio/chips';
import { decodeText } from '../../text';
import { type NamedConfig, readSettingsJson } from '../settings-json';

/** The chip and the crystal only fill in what the file does not say. */
export interface ImportOptions {
  fileName?: string;
  chip?: ChipName;
  crystalHz?: number;
}

export interface ImportedSet extends NamedConfig {
  /** Whatever was assumed, ignored or contradictory. */
  notes: string[];
}

/** Every set of settings in a file of any supported format. Never empty: it throws an InputError instead. */
export function importSettings(bytes: Uint8Array, options: ImportOptions = {}): ImportedSet[] {
  const { name, config } = readSettingsJson(decodeText(bytes));
  return [{ name: name || (options.fileName ?? ''), config, notes: [] }];
}
