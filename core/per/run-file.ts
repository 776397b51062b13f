/** Reads a run that was saved as JSON. */
import * as z from 'zod';
import { chipSchema, storedFlawsSchema } from '../api/schemas';
import { parseJson } from '../files/json';
import { validate } from '../files/schema';
import { requireVersion } from '../files/version';
import { SEVERITIES } from '../findings/finding';
import { FIELDS } from '../radio/registers';
import { type Run, RUN_FORMAT, RUN_VERSION } from './runs';
import { MAX_SWEEP_POINTS, SWEEP_VARIABLES } from './sweeps';

/** Without a limit, a long list of wrong items takes seconds to refuse. */
const MAX_LIST = 1000;
const maybe = z.number().nullable();
const findingSchema = z.looseObject({
  id: z.string(),
  severity: z.enum(SEVERITIES),
  message: z.string(),
  remedy: z.string(),
});
const overridesSchema = z
  .array(
    z.object({ field: z.enum(Object.keys(FIELDS)), from: z.number(), to: z.number(), reason: z.string() }),
  )
  .max(MAX_LIST);
const resultSchema = z.looseObject({
  ...Object.fromEntries(
    ['sent', 'received', 'crcErrors', 'lost', 'per'].map((key) => [key, z.number().min(0)]),
  ),
  ...Object.fromEntries(
    ['meanRssiDbm', 'meanLqi', 'meanFrequencyOffsetHz', 'throughputBps'].map((key) => [key, maybe]),
  ),
  complete: z.boolean(),
  perInterval95: z.tuple([z.number(), z.number()]),
  diagnosis: z.array(z.string()).max(MAX_LIST),
  findings: z.array(findingSchema).max(MAX_LIST).optional(),
  overrides: z.object({ sender: overridesSchema, receiver: overridesSchema }).optional(),
  timeline: z
    .array(
      z.looseObject({
        seconds: z.number(),
        per: z.number(),
        rssiDbm: maybe,
        lqi: maybe,
        frequencyOffsetHz: maybe,
        throughputBps: z.number(),
      }),
    )
    .max(MAX_LIST),
});
const settingsSchema = z.looseObject({
  chip: z.string(),
  rf: z.looseObject({ carrierFrequencyHz: z.number(), symbolRateBaud: z.number(), powerDbm: maybe }),
  registers: z.record(z.string(), z.number()),
  paTable: z.array(z.number()).max(MAX_LIST),
});
const boardSchema = z
  .looseObject({
    board: z.string(),
    chip: chipSchema.nullable(),
    firmware: z.string(),
    emulated: z.boolean(),
    correctedPpm: z.number().optional(),
    flaws: storedFlawsSchema.optional(),
  })
  .nullable();
const interfererSchema = z.looseObject({
  kind: z.enum(['same', 'carrier', 'noise']),
  frequencyHz: z.number(),
  offsetHz: z.number(),
  levelDbm: maybe,
});
const conditionsSchema = z.looseObject({
  startedAt: z.iso.datetime({ offset: true }).optional(),
  release: z.string(),
  sender: boardSchema,
  receiver: boardSchema,
  settingsFrom: z.enum(['given', 'boards', 'menus']).default('given'),
  seed: z.number().optional(),
  pathLossDb: maybe.optional(),
  noiseDb: z.number().optional(),
  offsetHz: z.number().optional(),
  interferers: z.array(interfererSchema).max(MAX_LIST).optional(),
});
const runSchema = z.looseObject({
  name: z.string(),
  emulated: z.boolean(),
  variable: z.enum(SWEEP_VARIABLES).nullable(),
  packets: z.number(),
  length: z.number(),
  settings: settingsSchema,
  receiverSettings: settingsSchema.optional(),
  conditions: conditionsSchema.optional(),
  points: z.array(z.object({ value: z.number(), result: resultSchema })).max(MAX_SWEEP_POINTS),
  complete: z.boolean(),
  onePercent: z.object({ pathLossDb: z.number(), levelDbm: z.number(), datasheetDbm: maybe }).nullable(),
});

export function readRun(text: string): Run {
  const remedy = 'Choose a result that was saved as JSON.';
  const data = parseJson(text);
  const { version } = validate(z.object({ format: z.literal(RUN_FORMAT), version: z.int() }), data, remedy);
  requireVersion('result', version, RUN_VERSION);
  return validate(runSchema, data, remedy) as unknown as Run;
}
