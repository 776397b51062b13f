import * as z from 'zod';
import { InputError, messageOf } from '../errors';
import { quoted } from '../format';
import { range } from '../numbers';
import { QUANTITIES } from '../quantity';
import { CHIPS, parseChip } from '../radio/chips';
import { type RadioConfig, resetConfig } from '../radio/config';
import { PATABLE_SIZE, REG } from '../radio/registers';
import { validate } from '../schema';
import { SETTINGS_FORMAT, SETTINGS_VERSION } from './settings';

export interface NamedConfig {
  name: string;
  config: RadioConfig;
}

export const byteSchema = z.int().min(0).max(255);
export const crystalSchema = z.number().min(QUANTITIES.crystal.min).max(QUANTITIES.crystal.max);

const fileSchema = z.object({
  format: z.literal(SETTINGS_FORMAT).optional(),
  name: z.string().default(''),
  chip: z.string(),
  crystalHz: crystalSchema.optional(),
  registers: z.record(z.string(), byteSchema),
  paTable: z.array(byteSchema).max(PATABLE_SIZE).optional(),
});

const REMEDY = 'Use a file saved by RF04 Studio, or the output of "rf04 calc --json".';

export function readSettingsJson(text: string): NamedConfig {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`This is not JSON (${messageOf(error).replace(/\p{Cc}/gu, ' ')}).`, REMEDY, error);
  }
  const { version } = validate(z.object({ version: z.int().default(1) }), data, REMEDY);
  if (version > SETTINGS_VERSION) {
    throw new InputError(
      `The settings have format version ${version}, from a newer release.`,
      'Update RF04 Studio.',
    );
  }
  const file = validate(fileSchema, data, REMEDY);
  const config = resetConfig(parseChip(file.chip), file.crystalHz);
  for (const [name, value] of Object.entries(file.registers)) {
    const register = CHIPS[config.chip].registers.find((known) => known === name.toUpperCase());
    if (!register)
      throw new InputError(
        `The ${config.chip} has no register ${quoted(name)}.`,
        'Correct the name or the chip.',
      );
    config.registers[REG[register]] = value;
  }
  const { paTable } = file;
  if (paTable?.length) config.paTable = range(PATABLE_SIZE).map((index) => paTable[index] ?? 0);
  return { name: file.name, config };
}
