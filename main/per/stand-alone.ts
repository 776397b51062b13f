import type { TesterState } from '../../core/api/state';
import { InputError, JobError } from '../../core/errors';
import { menuIndexes, type TesterChoices } from '../../core/per/stand-alone';
import { resultOf } from '../../core/per/statistics';
import { CHIPS } from '../../core/radio/chips';
import type { Board } from '../boards/board';
import type { JobStatus } from '../boards/reports';
import { poll } from '../traffic/borrow';
import type { PerOptions, PerOutcome } from './per-test';
import { withSignalFigures } from './tester-watch';

const MASTER_PATIENCE_MS = 60_000;
const RESULT_PATIENCE_MS = 3000;
/** The slave took its settings from the master's call, so they cannot differ. */
const ONLY_THE_CALL =
  "The signal is too weak for this rate: the slave heard the master's call, which uses the slowest, but no good packet of the test. Lower the rate, or move the boards closer.";

/** What a board's stand-alone tester is doing, however it was started. Null while it is not in a test. */
export function testerState(
  { tester, sent, received, crcErrors }: JobStatus,
  emulated: boolean,
): TesterState | null {
  const { step, role, run, count, result } = tester;
  if (step === 'home' || step === 'menu') return null;
  const state = { role, run, packets: count, sent: step === 'sending' ? sent : count, result: null };
  if (result) {
    const heard = result.received ? { meanRssiDbm: result.rssiDbm } : { diagnosis: [ONLY_THE_CALL] };
    const known = { emulated, complete: true, ...heard };
    return { ...state, phase: 'done', result: resultOf({ ...result, sent: count }, known) };
  }
  if (step === 'receiving')
    return {
      ...state,
      phase: 'running',
      result: resultOf({ sent, received, crcErrors }, { emulated, complete: false }),
    };
  if (step === 'awaitingMaster' || step === 'announcing') return { ...state, phase: 'waiting', sent: 0 };
  return { ...state, phase: step === 'sending' ? 'running' : 'sent' };
}

/** Takes one role in a stand-alone test, whose other board may be anywhere. */
export async function runStandAlone(
  board: Board,
  choices: TesterChoices,
  { signal, onProgress }: PerOptions = {},
): Promise<PerOutcome> {
  const connection = await board.connectToStudio();
  const { jobs, radio } = connection;
  const { clock, emulated } = board.port;
  if (!CHIPS[radio.chip].receives) {
    throw new InputError(
      `The ${radio.chip} on board ${board.id} cannot receive, so it cannot ${choices.role === 'slave' ? 'be the slave' : 'hear a result'}.`,
      'Start it as master from its own menu, and put a slave that can receive on this computer.',
    );
  }
  await jobs.startTester(menuIndexes(radio.chip, choices));
  const started = clock.nowMs();
  let [result, sentAt] = [
    resultOf({ sent: 0, received: 0, crcErrors: 0 }, { emulated, complete: false }),
    started,
  ];
  try {
    await poll([connection], signal, () => {
      const state = testerState(jobs.status, emulated);
      if (!state) throw new JobError(`The test was ended on board ${board.id}.`, 'Start it again.');
      const latest = withSignalFigures(jobs, state).result;
      if (latest) {
        result = latest;
        onProgress?.(result);
      }
      if (state.phase !== 'sent') sentAt = clock.nowMs();
      if (state.phase === 'waiting' && clock.nowMs() - started > MASTER_PATIENCE_MS) {
        throw new JobError(
          'No master was heard in a minute.',
          'Start the other board as master, in the same band.',
        );
      }
      // A slave that heard little ends late, since it counts time on the safe side.
      if (clock.nowMs() - sentAt > RESULT_PATIENCE_MS + (sentAt - started) / 2) {
        throw new JobError(
          'All packets were sent, but no slave answered.',
          'Start the other board as slave first, in the same band.',
        );
      }
      // A slave is left to send its result to the master.
      return jobs.status.tester.step === 'result';
    });
    return { result };
  } catch (failure) {
    return { result, failure };
  } finally {
    if (!result.complete) await jobs.stop().catch(() => {});
  }
}
