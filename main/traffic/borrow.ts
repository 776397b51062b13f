import { InputError } from '../../core/errors';
import type { TestPlan } from '../../core/per/plan';
import { CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import type { Board, StudioConnection } from '../boards/board';

/** A radio that is set up for a job. */
export interface Loan<Plan extends TestPlan = TestPlan> extends StudioConnection {
  plan: Plan;
}

export interface Terms<Plan> {
  config: RadioConfig;
  /** Plans from the registers that the radio already has. Only the crystal then comes from `config`. */
  keepOwn?: boolean;
  mustReceive?: boolean;
  plan(config: RadioConfig): Plan;
}

const POLL_MS = 20;

/** Lends a board's radio to `work`. However that ends, the radio is left idle, with the registers that it had. */
export async function borrowRadio<Plan extends TestPlan, T>(
  board: Board,
  terms: Terms<Plan>,
  work: (loan: Loan<Plan>) => Promise<T>,
): Promise<T> {
  const connection = await board.connectToStudio();
  const { radio, jobs } = connection;
  if (terms.mustReceive && !CHIPS[radio.chip].receives) {
    throw new InputError(
      `The ${radio.chip} on board ${board.id} cannot receive.`,
      'Use it to send, and another board to receive.',
    );
  }
  // A stand-alone test gives the registers back when it is stopped, so that comes before reading them.
  await jobs.stop();
  const before = await radio.read(terms.config.crystalHz);
  const plan = terms.plan(terms.keepOwn ? before : radio.adapt(terms.config));
  try {
    await radio.write(plan.config);
    return await work({ ...connection, plan });
  } finally {
    jobs.watcher = {};
    // Writing also stops the job. A board that has gone cannot be restored, and its loss is already being reported.
    await radio.write(before).catch(() => {});
  }
}

/** Calls `step` every 20 ms until it returns true or `signal` aborts. It throws if one of the boards goes. */
export async function poll(
  loans: StudioConnection[],
  signal: AbortSignal | undefined,
  step: () => boolean | Promise<boolean>,
): Promise<void> {
  do {
    await loans[0].link.port.clock.sleep(POLL_MS);
    for (const { link } of loans) if (link.broken) throw link.broken;
  } while (!(await step()) && !signal?.aborted);
}
