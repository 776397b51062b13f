import type { Port } from '../../core/boards/port';
import { InputError } from '../../core/common/errors';
import type { RadioPlan } from '../../core/jobs/plan';
import type { EngineKind, TrafficCounts } from '../../core/jobs/traffic';
import { CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { correctedFor } from '../../core/radio/crystal';
import type { Board } from '../boards/board';
import { calibrate } from '../boards/calibration';
import { engineFor } from '../boards/engines';
import type { Demand, PacketEngine } from '../boards/parts';
import { radioOf } from '../boards/radio';
import type { JobControl } from './job';
import { noLock } from './lock';

/** What every job on the air is asked. */
export interface RadioRequest {
  config: RadioConfig;
  /** By default the board's own, or else the host's. */
  engine?: EngineKind;
  /** Leaves out the correction for the board's crystal. */
  uncorrected?: boolean;
}

export interface RadioNeeds<Plan> extends RadioRequest, Omit<Demand, 'config'> {
  /** Plans from the registers that the radio already has. Only the crystal then comes from `config`. */
  keepOwn?: boolean;
  /** The job goes ahead even if the synthesizer does not lock, and deals with that itself. */
  evenUnlocked?: boolean;
  plan(config: RadioConfig): Plan;
}

/** A radio that is set up for a job. */
export interface RadioSetup<Plan extends RadioPlan = RadioPlan> {
  port: Port;
  engine: PacketEngine;
  /** The settings before the plan changed them. */
  given: RadioConfig;
  plan: Plan;
  /** Whether the synthesizer locks on the plan's frequency. Only `evenUnlocked` lets it be false. */
  locked: boolean;
}

const POLL_MS = 20;

/** Sets a board's radio up for `work`. However that ends, the radio is left idle, with the registers that it had. */
export async function withRadio<Plan extends RadioPlan, T>(
  board: Board,
  needs: RadioNeeds<Plan>,
  { onNote }: JobControl,
  work: (setup: RadioSetup<Plan>) => Promise<T>,
): Promise<T> {
  const { config, mode, length } = needs;
  const radio = await radioOf(board);
  const engine = await engineFor(board, radio.bus, needs.engine);
  if (['receive', 'measure', 'capture'].includes(mode) && !CHIPS[radio.chip].receives) {
    throw new InputError(
      `The ${radio.chip} on board ${board.id} cannot receive.`,
      'Use it to send, and another board to receive.',
    );
  }
  // A stand-alone test gives the registers back when it is stopped, so that comes before reading them.
  await engine.stop();
  const before = await radio.read(config.crystalHz);
  const given = needs.keepOwn ? before : radio.adapt(config);
  const plan = needs.plan(given);
  for (const limit of await engine.limitsFor({ mode, length, config: plan.config })) onNote?.(limit);
  const errorPpm = needs.keepOwn || needs.uncorrected ? 0 : board.crystalErrorPpm;
  if (errorPpm)
    onNote?.(
      `Board ${board.id} is tuned to make up for its crystal, which is remembered as ${errorPpm} ppm off.`,
    );
  board.inUse = plan.config;
  try {
    await radio.write(errorPpm ? correctedFor(plan.config, errorPpm) : plan.config);
    const locked = await calibrate(radio.bus);
    if (!locked && !needs.evenUnlocked) throw noLock(plan.config);
    return await work({ port: board.port, engine, given, plan, locked });
  } finally {
    await engine.release();
    board.inUse = undefined;
    // A board that has gone cannot be restored, and its loss is already being reported.
    await radio.write(before).catch(() => {});
  }
}

/** Calls `step` every 20 ms until it returns true or `signal` aborts. It throws if one of the parts fails. */
export async function poll(
  { clock }: Port,
  parts: { failure: unknown }[],
  signal: AbortSignal | undefined,
  step: () => boolean | Promise<boolean>,
): Promise<void> {
  do {
    await clock.sleep(POLL_MS);
    for (const { failure } of parts) if (failure) throw failure;
  } while (!(await step()) && !signal?.aborted);
}

export function countsOf({ port, engine }: RadioSetup): TrafficCounts {
  const { sent, received, crcErrors, fifoErrors, droppedReports } = engine.status;
  return { emulated: port.emulated, sent, received, crcErrors, fifoErrors, droppedReports, diagnosis: [] };
}
