import { isBuiltIn } from '../../../core/boards/port';
import { InputError } from '../../../core/common/errors';
import { planPacketTest } from '../../../core/jobs/plan';
import { type Conditions, interfererConditions } from '../../../core/per/conditions';
import { makeRun, type Run, type RunPoint } from '../../../core/per/runs';
import {
  interfererBeside,
  type InterfererPlace,
  requireWithinRange,
  type SweepVariable,
  VARIABLES,
} from '../../../core/per/sweeps';
import { requireChannelsInBand } from '../../../core/radio/channels';
import { receiverFor } from '../../../core/radio/chips';
import { withFrequencyWord } from '../../../core/radio/config';
import { frequencyWordOf } from '../../../core/radio/crystal';
import { applyParameters } from '../../../core/radio/parameters';
import { withChip } from '../../../core/radio/retarget';
import type { Signal } from '../../../core/reception/signal';
import type { Board } from '../../boards/board';
import { engineFor } from '../../boards/engines';
import type { JobControl, Outcome } from '../job';
import { carrierOn, conditionsNow, pathOf, stateOf, type TestEnds } from './conditions';
import { type PerRequest, type PerOutcome, runPerTest } from './per';

export interface SweepRequest extends Pick<
  PerRequest,
  'config' | 'engine' | 'packets' | 'length' | 'sources' | 'world'
> {
  name: string;
  variable: SweepVariable;
  values: number[];
  /** For a sweep over its level. By default it is on the sender's carrier, and modulated alike. */
  interferer?: InterfererPlace;
  /** Tests the value with that index somewhere else than on the sweep's own boards. */
  testPoint?: TestPoint;
}

export type TestPoint = (index: number, control: JobControl<unknown>) => Promise<PerOutcome>;

type Pair = TestEnds & Record<'sender' | 'receiver', Board>;

function requestAt({ variable, ...request }: SweepRequest, value: number): PerRequest {
  const { config } = request;
  switch (variable) {
    case 'power':
      return { ...request, config: applyParameters(config, { powerDbm: value }) };
    case 'channel':
      return { ...request, config: applyParameters(config, { channel: value }) };
    case 'length':
      return { ...request, length: value };
    case 'offset': {
      // Through FREQ, so that real boards can do it too.
      const word = frequencyWordOf(config) + Math.round((value * 2 ** 16) / config.crystalHz);
      return { ...request, config: withFrequencyWord(config, word), receiverConfig: config };
    }
    case 'bandwidth': {
      const listener = withChip(config, receiverFor(config.chip));
      return { ...request, receiverConfig: applyParameters(listener, { bandwidthHz: value }) };
    }
    default:
      return request;
  }
}

function interfererAt(pair: Pair, { config, interferer }: SweepRequest, levelDbm: number): Signal {
  const place = interferer ?? { offsetHz: 0, kind: 'same' };
  return interfererBeside(config, carrierOn(pathOf(pair)!, config), place, levelDbm);
}

export function testAt(
  pair: Pair,
  request: SweepRequest,
  value: number,
  control: JobControl<unknown>,
): Promise<PerOutcome> {
  const { sender, receiver, world } = pair;
  const test = (): Promise<PerOutcome> => runPerTest(sender, receiver, requestAt(request, value), control);
  if (request.variable === 'pathLoss') return world!.air.withLoss([sender.id, receiver.id], value, test);
  if (request.variable !== 'interfererLevel') return test();
  return world!.air.withInterferer(interfererAt(pair, request, value), test);
}

/** What is swept has no one value. */
function sweepConditions(pair: Pair, request: SweepRequest): Conditions {
  const conditions = conditionsNow(pair, request.config, 'given');
  if (request.variable === 'pathLoss') return { ...conditions, pathLossDb: null };
  if (request.variable !== 'interfererLevel') return conditions;
  const swept = interfererConditions(
    interfererAt(pair, request, 0),
    carrierOn(pathOf(pair)!, request.config),
  );
  return { ...conditions, interferers: [...conditions.interferers!, { ...swept, levelDbm: null }] };
}

/** The longest packets come last, and a refusal should not. */
async function requireWithinLimits(
  boards: Record<'send' | 'receive', Board>,
  request: SweepRequest,
): Promise<void> {
  const length = Math.max(...request.values);
  const { config } = planPacketTest(request.config, length);
  for (const mode of ['receive', 'send'] as const) {
    const engine = await engineFor(boards[mode], await boards[mode].need('radioBus'), request.engine);
    await engine.limitsFor({ mode, config, length });
  }
}

/** A PER test at each value. Stopping, or losing a board, keeps the points so far. */
export async function runSweep(
  from: Board,
  to: Board,
  request: SweepRequest,
  { signal, onProgress, onNote, onFindings }: JobControl<Run> = {},
): Promise<Outcome<Run>> {
  const { name, variable, values, config, packets, length, world } = request;
  const { emulated } = from.port;
  const pair = { sender: from, receiver: to, world };
  requireWithinRange(variable, values);
  if (variable === 'channel') requireChannelsInBand(config, values);
  if (variable === 'length') await requireWithinLimits({ send: from, receive: to }, request);
  const { emulatedOnly } = VARIABLES[variable];
  if (emulatedOnly && !(pathOf(pair) && isBuiltIn(to.port)))
    throw new InputError(
      from.port.server ? 'The path loss of boards on USB/IP is set by "rf04 usbip".' : emulatedOnly,
      'Sweep the power instead.',
    );

  // Before a board has answered, its chip and firmware are not known.
  await Promise.all([from.need('radioBus'), to.need('radioBus')]);
  const [conditions, state] = [sweepConditions(pair, request), stateOf(pair)];
  const points: RunPoint[] = [];
  const run = (): Run =>
    makeRun(
      config,
      { name, emulated, variable, packets, length, conditions: { ...conditions }, points: [...points] },
      values.length,
    );
  try {
    for (const [index, value] of values.entries()) {
      // At the ends of these ranges the settings are wrong on purpose.
      const warns = !points.length && variable !== 'offset' && variable !== 'bandwidth';
      const control = points.length ? { signal } : { signal, onNote, ...(warns && { onFindings }) };
      const {
        result,
        run: test,
        failure,
      } = await (request.testPoint?.(index, control) ?? testAt(pair, request, value, control));
      if (test.conditions!.changedMeanwhile || stateOf(pair) !== state) conditions.changedMeanwhile = true;
      if (result.sent) points.push({ value, result: { ...result, timeline: [] } });
      if (failure) throw failure;
      onProgress?.(run());
      if (signal?.aborted) break;
    }
    return { result: run() };
  } catch (failure) {
    if (points.length === 0) throw failure;
    return { result: run(), failure };
  }
}
