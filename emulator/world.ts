import type { HostClock } from '../core/usb/device';
import { Air, AIR_DELAY } from './air/air';
import { Board } from './board/board';
import { Clock, MS } from './clock';
import type { Engine } from './mcu/cpu/cpu';
import type { RadioOptions } from './radio/radio';
import { Random } from './random';
import { EmulatedUsbPort } from './usb/port';

/** A board and the USB port that it is plugged into. */
export interface Slot {
  board: Board;
  port: EmulatedUsbPort;
}

/**
 * Boards, the air between them and the USB host, in one time.
 *
 * Each board has its own alarms and runs alone for a slice. Nothing that it does reaches another board or the
 * host in less than AIR_DELAY, and no slice is longer, so the outcome does not depend on where slices fall.
 */
export class World {
  readonly air = new Air();
  readonly hostClock: HostClock;
  private readonly host = new Clock();
  private boards: Board[] = [];
  private added = 0;

  constructor(private readonly seed = 1, private readonly engine?: Engine) {
    this.hostClock = {
      nowMs: () => this.now / MS,
      sleep: (ms) => new Promise((resolve) => this.host.alarm(resolve).after(ms * MS)),
    };
  }

  get now(): number {
    return this.host.now;
  }

  /** Adds a board with that flash content, and switches it on. */
  add(options: RadioOptions, flash: Uint8Array): Slot {
    const clock = new Clock();
    clock.now = this.now;
    const board = new Board(options, clock, this.air, new Random(this.seed, this.added++), this.engine);
    const port = new EmulatedUsbPort(options.name, board.mcu.usb, clock, this.host, this.hostClock);
    this.boards.push(board);
    board.program(flash);
    return { board, port };
  }

  remove(board: Board): void {
    board.setPower(false);
    this.air.leave(board.options.name);
    this.boards = this.boards.filter((other) => other !== board);
  }

  /**
   * Runs towards `end`. It stops early, and returns true, when it has settled a promise of the host's:
   * the caller must then let that code run before time goes on.
   */
  runUntil(end: number): boolean {
    const { host, boards } = this;
    while (host.now < end) {
      let start = Infinity;
      for (const { mcu } of boards) start = Math.min(start, mcu.nextActivity);
      const stop = Math.min(Math.max(start, host.now) + AIR_DELAY, host.nextTime, end);
      for (const { mcu } of boards) mcu.runUntil(stop);
      host.now = stop;
      if (host.nextTime > stop) continue;
      while (host.nextTime <= stop) host.ringNext();
      return true;
    }
    return false;
  }
}
