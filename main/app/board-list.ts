import type { Task } from '../../core/api/state';
import { shareAir } from '../../core/boards/port';
import { InputError } from '../../core/common/errors';
import { quoted } from '../../core/units/format';
import type { BoardSource } from '../boards/board';
import { addArduino } from '../emulation/arduino';
import type { Emulation } from '../emulation/emulation';
import type { KeptBoard } from '../storage/kept-board';
import { BoardEntry } from './board-entry';

const EMULATED_NAMES = [...'ABCDEFGHIJKLMNOP'];
/** The boards that the app knows: those that it emulates, and those that are plugged in. */
export class BoardList {
  private readonly entries = new Map<string, BoardEntry>();

  constructor(
    private readonly emulation: Emulation,
    private readonly plugged: BoardSource,
    private readonly onAdded: (entry: BoardEntry) => void,
  ) {}

  get all(): BoardEntry[] {
    return [...this.entries.values()].sort(
      (a, b) => Number(!a.emulated) - Number(!b.emulated) || a.driver.id.localeCompare(b.driver.id),
    );
  }

  get(id: string): BoardEntry {
    const entry = this.entries.get(id);
    if (entry) return entry;
    throw new InputError(`There is no board ${quoted(id)}.`, 'Choose one from the list.');
  }

  addEmulated(
    { chip, crystalHz, flash, flaws, arduino }: KeptBoard,
    name = EMULATED_NAMES.find((free) => !this.entries.has(free)),
  ): BoardEntry {
    if (!name)
      throw new InputError(
        `There are ${EMULATED_NAMES.length} emulated boards already.`,
        'Remove one first.',
      );
    const board = arduino
      ? addArduino(this.emulation, { name, chip, crystalHz, flash, ...arduino, asks: false })
      : this.emulation.add({ name, chip, crystalHz }, flash);
    const entry = new BoardEntry(board.driver, board);
    board.hardware.setFlaws(flaws);
    entry.program = arduino?.program ?? null;
    return this.add(entry);
  }

  async remove(id: string): Promise<void> {
    const { driver, emulated, task } = this.get(id);
    if (task) throw new InputError(`Board ${id} is busy: ${task.name}.`, 'Stop that first.');
    this.entries.delete(id);
    if (emulated) this.emulation.world.remove(emulated.hardware);
    else await driver.disconnect();
  }

  /** Follows boards being plugged in and pulled out. A busy one may only be restarting, so it keeps its entry. */
  async scanRealBoards(): Promise<void> {
    const found = await this.plugged.scan();
    for (const board of found) if (!this.entries.has(board.id)) this.add(new BoardEntry(board, null));
    for (const { driver, emulated, task } of this.all) {
      if (emulated || task) continue;
      const listed = found.some(({ port }) => port.id === driver.id && shareAir(port, driver.port));
      // An Arduino takes seconds to show what it runs, and is not opened once it has gone.
      if (!driver.summary.arduino) await driver.refresh();
      else void (listed ? driver.refresh() : driver.disconnect());
      if (!listed) this.entries.delete(driver.id);
    }
  }

  refreshEmulatedBoards(): void {
    for (const { driver, emulated, task } of this.all) if (emulated && !task) void driver.refresh();
  }

  /** Runs `work` with those boards to itself. `settings` are those that it gives their radios. */
  async claim<T>(
    ids: string[],
    name: Task,
    work: (entries: BoardEntry[], signal: AbortSignal) => Promise<T>,
    settings?: { crystalHz: number },
  ): Promise<T> {
    const entries = ids.map((id) => this.get(id));
    for (const { driver, task } of entries) {
      if (task)
        throw new InputError(
          `Board ${driver.id} is busy: ${task.name}.`,
          'Wait for that to end, or cancel it.',
        );
    }
    const abort = new AbortController();
    for (const entry of entries) entry.task = { name, abort };
    if (settings) for (const entry of entries) entry.fitCrystal(settings);
    try {
      return await work(entries, abort.signal);
    } finally {
      for (const entry of entries) entry.task = entry.load = null;
    }
  }

  private add(entry: BoardEntry): BoardEntry {
    this.entries.set(entry.driver.id, entry);
    this.onAdded(entry);
    return entry;
  }
}
