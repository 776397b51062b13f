/** What the window keeps between runs. */
import * as z from 'zod';
import type { Run } from '../per/runs';
import { MODULATIONS } from '../radio/field-choices';
import { configSchema } from './schemas';

const number = z.number().optional();

/** The editor's settings, saved or not. */
export const editSchema = z.object({
  name: z.string().max(10_000),
  config: configSchema,
  asked: z.object({
    frequencyHz: number,
    channel: number,
    spacingHz: number,
    rateBaud: number,
    modulation: z.enum(MODULATIONS).optional(),
    deviationHz: number,
    bandwidthHz: number,
    powerDbm: number,
  }),
});
export type KeptEdit = z.infer<typeof editSchema>;

/** Main passes them through. The page checks each value when it takes it up. */
export const preferenceKey = z.string().regex(/^[a-z][\w.]{0,59}$/);
export const preferenceValue = z.union([z.string().max(20_000), z.number(), z.boolean()]);
export type Preferences = Record<string, z.infer<typeof preferenceValue>>;

export interface SavedWorkContent {
  edit: KeptEdit | null;
  preferences: Preferences;
  lastTest: Run | null;
  /** The latest tests, newest first. */
  tests: Run[];
  /** Sweeps, and tests that were named or opened. Newest first. */
  sweeps: Run[];
}
