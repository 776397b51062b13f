import { type BoardSummary, FIRMWARE_LABELS } from '../../../core/board';
import { hex } from '../../../core/format';
import { Board } from '../../boards/board';
import { RealPorts } from '../../boards/real-ports';
import { type BoardOptions, withBoards } from '../bench';
import { note, type OutputOptions, print, table } from '../output';
import type { RadioOptions } from '../radio-options';

function boardsText(boards: BoardSummary[]): string {
  if (boards.length === 0) return 'No boards found.';
  const rows = boards.map(({ id, emulated, chip, firmware, problem }) => [
    id,
    emulated ? 'emulated' : 'real',
    chip ?? 'unknown',
    firmware ? `${FIRMWARE_LABELS[firmware.kind]} (ID ${hex(firmware.id, 4)})` : (problem ?? 'not answering'),
  ]);
  return table([['ID', 'Kind', 'Chip', 'Firmware'], ...rows]);
}

async function describeRealBoards(): Promise<BoardSummary[]> {
  const ports = new RealPorts();
  const boards = (await ports.scan()).map((port) => new Board(port));
  if (boards.length === 0)
    note(`${ports.problem ?? 'No SmartRF04EB is plugged in.'} Add --emulate to use emulated boards.`);
  await Promise.all(boards.map((board) => board.refresh()));
  const summaries = boards.map((board) => board.summary);
  await Promise.all(boards.map((board) => board.disconnect()));
  return summaries;
}

export async function listBoards(options: BoardOptions & RadioOptions & OutputOptions): Promise<void> {
  const { chip = 'CC1101' } = options;
  const describe = (boards: Board[]): Promise<BoardSummary[]> =>
    Promise.all(boards.map((board) => board.connect().then(() => board.summary)));
  print(
    options,
    await (options.emulate ? withBoards(options, [chip, chip], describe) : describeRealBoards()),
    boardsText,
  );
}
