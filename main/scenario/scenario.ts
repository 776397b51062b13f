import { parseDocument } from 'yaml';
import * as z from 'zod';
import { InputError, readingFrom } from '../../core/errors';
import { quoted } from '../../core/format';
import { JOYSTICK_MOVES, LED_NAMES } from '../../core/panel';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/quantity';
import { parseChip } from '../../core/radio/chips';
import { validate } from '../../core/schema';

const VERSION = 1;
const MAX_BOARDS = 64;
const MAX_CHARACTERS = 1024 * 1024;
const REMEDY = 'docs/scenarios.md describes the format.';

/** YAML turns `100` into a number, though its writer may have meant the text. */
const text = z.union([z.string(), z.number()]).transform(String);
const quantity = (kind: Quantity): z.ZodType<number> => text.transform((typed) => parseQuantity(typed, kind));
const seconds = quantity(QUANTITIES.duration);

const push = { board: text, times: z.int().min(1).max(100_000).default(1), hold: seconds.default(0.1) };
const expectation = z
  .strictObject({ lcd: text, uart: text, leds: z.partialRecord(z.enum(LED_NAMES), z.boolean()) })
  .partial()
  .refine((wanted) => Object.keys(wanted).length > 0, 'needs lcd, uart or leds');

/** By the key that says what kind of step it is. */
const STEPS = {
  joystick: z.strictObject({ ...push, joystick: z.enum(JOYSTICK_MOVES) }),
  press: z.strictObject({ ...push, press: z.enum(['s1', 'S1']) }),
  pot: z.strictObject({ board: text, pot: z.number().min(0).max(1) }),
  uart: z.strictObject({ board: text, uart: text }),
  wait: z.strictObject({ board: text.optional(), wait: seconds }),
  expect: z.strictObject({ board: text, expect: expectation, within: seconds.default(1) }),
};

const boardSchema = z.strictObject({
  chip: z.string().transform(parseChip).default('CC1101'),
  firmware: z.string().optional(),
});

const fileSchema = z.strictObject({
  version: z.int().optional(),
  name: text.optional(),
  boards: z.record(
    z.string(),
    z.preprocess((board) => board ?? {}, boardSchema),
  ),
  air: z
    .strictObject({ pathLossDb: quantity(QUANTITIES.pathLoss).optional(), seed: z.int().optional() })
    .default({}),
  steps: z.array(z.record(z.string(), z.unknown())).nullish(),
});

export type Step = z.infer<(typeof STEPS)[keyof typeof STEPS]>;
export type Expectation = z.infer<typeof expectation>;
export type BoardSetup = z.infer<typeof boardSchema>;
export type Scenario = Omit<z.infer<typeof fileSchema>, 'steps'> & { steps: Step[] };

function readStep(raw: Record<string, unknown>, boards: string[]): Step {
  const kinds = (Object.keys(STEPS) as (keyof typeof STEPS)[]).filter((kind) => kind in raw);
  if (kinds.length !== 1)
    throw new InputError(`It must have exactly one of ${Object.keys(STEPS).join(', ')}.`, REMEDY);
  // With a single board there is no need to name it.
  const step = validate<Step>(
    STEPS[kinds[0]],
    boards.length === 1 ? { board: boards[0], ...raw } : raw,
    REMEDY,
  );
  if (step.board === undefined || boards.includes(step.board)) return step;
  throw new InputError(`There is no board ${quoted(step.board)}.`, `Use one of: ${boards.join(', ')}.`);
}

function parseYaml(source: string): unknown {
  if (source.length > MAX_CHARACTERS)
    throw new InputError('The scenario is larger than 1 MB.', 'Split it up.');
  try {
    const document = parseDocument(source, { logLevel: 'silent' });
    if (document.errors.length) throw document.errors[0];
    return document.toJS();
  } catch (error) {
    const [reason] = (error as Error).message.split(/:?\n/);
    throw new InputError(`This is not valid YAML: ${reason}.`, REMEDY, error);
  }
}

export function parseScenario(source: string): Scenario {
  const data = parseYaml(source);
  const { version = VERSION } = validate(z.object({ version: z.int().optional() }), data, REMEDY);
  if (version > VERSION)
    throw new InputError(`The scenario has version ${version}, from a newer release.`, 'Update RF04 Studio.');
  const file = validate(fileSchema, data, REMEDY);
  const boards = Object.keys(file.boards);
  if (boards.length < 1 || boards.length > MAX_BOARDS)
    throw new InputError(`A scenario needs 1 to ${MAX_BOARDS} boards.`, REMEDY);
  const steps = (file.steps ?? []).map((raw, index) =>
    readingFrom(`Step ${index + 1}`, () => readStep(raw, boards)),
  );
  return { ...file, steps };
}
