import type { Handlers } from '../../core/api/contract';
import { isBuiltIn, shareAir } from '../../core/boards/port';
import { InputError, reportFailure } from '../../core/common/errors';
import { playable } from '../../core/signals/playing';
import type { World } from '../../emulator/world';
import { playOnAir } from '../emulation/signal-source';
import { calibrateAgainst, calibrateBoard } from '../jobs/calibrate';
import { requireSuccess } from '../jobs/job';
import { captureSignal } from '../jobs/signals/capture';
import { replaySignal } from '../jobs/signals/replay';
import { nameDevices } from '../jobs/signals/rtl-433';
import { settingsFor } from '../jobs/signals/settings';
import type { CrystalErrors } from '../storage/crystal-errors';
import type { BoardList } from './board-list';
import type { Publisher } from './publisher';

type Names =
  | 'captureSignal'
  | 'replaySignal'
  | 'playSignal'
  | 'nameDevices'
  | 'makeSettings'
  | 'calibrate'
  | 'rememberCrystal';

export function signalCalls(
  boards: BoardList,
  world: World,
  publisher: Publisher,
  crystalErrors: CrystalErrors,
): Pick<Handlers, Names> {
  const onNote = (text: string): void => publisher.activity('info', text);
  let playing = new AbortController();
  return {
    captureSignal: ({ board, ...request }) =>
      boards.claim(
        [board],
        'capturing',
        async ([{ driver }], signal) => {
          const { result, failure } = await captureSignal(driver, request, { signal, onNote });
          return { ...result, failure: failure ? reportFailure(failure) : null };
        },
        request.config,
      ),
    replaySignal: ({ board, signal, frequencyHz, repeat, crystalHz }) =>
      boards.claim(
        [board],
        'replaying',
        async ([{ driver }], stop) => {
          const request = { signal: playable(signal, frequencyHz, repeat), crystalHz };
          requireSuccess(await replaySignal(driver, request, { signal: stop, onNote }));
        },
        { crystalHz },
      ),
    playSignal: ({ signal, frequencyHz, repeat }) => {
      const played = playable(signal, frequencyHz, repeat);
      playing.abort();
      void playOnAir(world, played, (playing = new AbortController()).signal);
    },
    nameDevices: ({ signal }) => nameDevices(signal, { onNote }),
    makeSettings: ({ signal, chip, frequencyHz }) => settingsFor(signal, chip, frequencyHz),
    calibrate: ({ board, reference, ...request }) =>
      boards.claim(
        reference === null ? [board] : [board, reference],
        'calibrating',
        ([{ driver }, other], signal) => {
          if (!other) return calibrateBoard(driver, request, { signal, onNote });
          if (other.driver === driver || !shareAir(driver.port, other.driver.port))
            throw new InputError(
              `Board ${board} cannot hear board ${reference}.`,
              `Choose another ${isBuiltIn(driver.port) ? 'emulated' : 'real'} board.`,
            );
          return calibrateAgainst(driver, other.driver, request, { signal, onNote });
        },
        request,
      ),
    rememberCrystal: ({ board, errorPpm }) => {
      boards.get(board).driver.crystalErrorPpm = errorPpm ?? undefined;
      crystalErrors.set(board, errorPpm);
    },
  };
}
