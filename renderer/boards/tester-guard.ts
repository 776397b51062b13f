import type { BoardState } from '../../core/api/state';
import { listed } from '../../core/units/format';
import { ask } from '../ui/question';

/** Whatever sets a radio up ends a stand-alone test on its board, so the user is asked first. */
export function unlessTesting(boards: (BoardState | undefined)[], action: () => void): void {
  const testing = [...new Set(boards)].flatMap((board) =>
    board?.tester && ['waiting', 'running'].includes(board.tester.phase)
      ? `board ${board.id} ${board.tester.phase === 'waiting' ? 'waits' : 'runs'} as ${board.tester.role}`
      : [],
  );
  if (!testing.length) return action();
  ask({
    title: 'End the stand-alone test?',
    text: `This needs the radio, but ${listed(testing)} in a stand-alone test.`,
    verb: 'End it and go on',
    onAgreed: action,
  });
}
