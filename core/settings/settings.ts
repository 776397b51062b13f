import { checkConfig } from '../radio/checks';
import { type ChipName, CHIPS } from '../radio/chips';
import type { RadioConfig } from '../radio/config';
import { REG, type RegisterName } from '../radio/registers';
import { decodeRf, type Rf } from '../radio/rf';

export const SETTINGS_FORMAT = 'rf04-settings';
export const SETTINGS_VERSION = 1;

/** What commands print and files hold. `rf` and `warnings` are derived, and ignored when a file is read. */
export interface Settings {
  format: typeof SETTINGS_FORMAT;
  version: number;
  name: string;
  chip: ChipName;
  crystalHz: number;
  registers: Partial<Record<RegisterName, number>>;
  paTable: number[];
  rf: Rf;
  warnings: string[];
}

export function toSettings(config: RadioConfig, name: string, notes: string[] = []): Settings {
  const { chip, crystalHz, registers, paTable } = config;
  return {
    format: SETTINGS_FORMAT,
    version: SETTINGS_VERSION,
    name,
    chip,
    crystalHz,
    registers: Object.fromEntries(
      CHIPS[chip].registers.map((register) => [register, registers[REG[register]]]),
    ),
    paTable,
    rf: decodeRf(config),
    warnings: [...notes, ...checkConfig(config)],
  };
}
