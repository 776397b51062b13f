import { InputError, JobError } from '../../../core/common/errors';
import { type Run, singleRun } from '../../../core/per/runs';
import {
  explainHearing,
  type Hearing,
  type TesterChoices,
  testerConfig,
} from '../../../core/per/stand-alone';
import { type PerResult, resultOf } from '../../../core/per/statistics';
import { CHIPS } from '../../../core/radio/chips';
import type { World } from '../../../emulator/world';
import type { Board } from '../../boards/board';
import type { JobControl, Outcome } from '../job';
import { poll } from '../radio-setup';
import { conditionsNow } from './conditions';

export interface StandAloneRequest extends TesterChoices {
  crystalHz?: number;
  /** The other end and its air, where they are emulated here. */
  partner?: { board: Board; world?: World };
}

export interface StandAloneOutcome extends Outcome<PerResult> {
  /** Null for a slave that was not told what its master would choose. */
  run: Run | null;
}

const MASTER_PATIENCE_MS = 60_000;
const RESULT_PATIENCE_MS = 3000;

function noMaster(hearing: Hearing | undefined): JobError {
  const problem = 'No master was heard in a minute.';
  if (!hearing) return new JobError(problem, 'Start the other board as master, in the same band.');
  const { heard, remedy } = explainHearing(hearing);
  return new JobError(`${problem} The slave hears ${heard}.`, remedy);
}

/** Takes one role in a stand-alone test, whose other board may be anywhere. */
export async function runStandAlone(
  board: Board,
  choices: StandAloneRequest,
  { signal, onProgress, onNote }: JobControl<PerResult> = {},
): Promise<StandAloneOutcome> {
  const { chip } = await board.need('radioBus');
  const panel = await board.need('panel');
  const { clock, emulated } = board.port;
  if (!CHIPS[chip].receives) {
    throw new InputError(
      `The ${chip} on board ${board.id} cannot receive, so it cannot ${choices.role === 'slave' ? 'be the slave' : 'hear a result'}.`,
      'Start it as master from its own menu, and put a slave that can receive on this computer.',
    );
  }
  await panel.startTester(chip, choices);
  const started = clock.nowMs();
  let [result, sentAt] = [
    resultOf({ sent: 0, received: 0, crcErrors: 0 }, { emulated, complete: false }),
    started,
  ];
  let noted: Hearing['kind'] = 'nothing';
  const config = testerConfig(chip, choices, choices.crystalHz);
  const other = choices.partner?.board ?? null;
  const [sender, receiver] = choices.role === 'master' ? [board, other] : [other, board];
  const conditions =
    config && conditionsNow({ sender, receiver, world: choices.partner?.world }, config, 'menus');
  const outcome = (): StandAloneOutcome => {
    const name = `Stand-alone PER test, ${choices.role} ${board.id}`;
    return { result, run: config && singleRun(name, config, choices, result, conditions!) };
  };
  try {
    await poll(board.port, [panel], signal, () => {
      const state = panel.followTester();
      if (!state) throw new JobError(`The test was ended on board ${board.id}.`, 'Start it again.');
      if (state.result) {
        result = state.result;
        onProgress?.(result);
      }
      if (state.phase !== 'sent') sentAt = clock.nowMs();
      const { hearing } = state;
      if (hearing && hearing.kind !== noted) {
        noted = hearing.kind;
        onNote?.(`The slave on board ${board.id} hears ${explainHearing(hearing).heard}.`);
      }
      if (state.phase === 'waiting' && clock.nowMs() - started > MASTER_PATIENCE_MS) throw noMaster(hearing);
      // A slave that heard little ends late, since it counts time on the safe side.
      if (clock.nowMs() - sentAt > RESULT_PATIENCE_MS + (sentAt - started) / 2) {
        throw new JobError(
          'All packets were sent, but no slave answered.',
          'Start the other board as slave first, in the same band.',
        );
      }
      // A slave is left to send its result to the master.
      return state.over;
    });
    return outcome();
  } catch (failure) {
    return { ...outcome(), failure };
  } finally {
    if (!result.complete) await panel.stopTester().catch(() => {});
  }
}
