import type { BoardState } from '../../core/api/state';
import { useBoards } from '../api/queries';
import { preference } from '../preferences';
import { useStore } from '../store';

export const selectedBoardId = preference<string>('board', '');

/** The board that the user picked, or the first while that one is not there. */
export function useSelectedBoard(): BoardState | undefined {
  const id = useStore(selectedBoardId);
  const boards = useBoards();
  return boards.find((board) => board.id === id) ?? boards[0];
}

export function boardOptions(boards: BoardState[]): [string, string][] {
  return boards.map(({ id, chip, emulated }) => [id, `${id} ${chip ?? ''}${emulated ? ' (emu)' : ''}`]);
}
