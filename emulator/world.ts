import type { HostClock } from '../core/boards/port';
import type { Flaws } from '../core/emulation/air';
import { Air, AIR_DELAY, type Antenna } from './air/air';
import { Board } from './board/board';
import { Clock, MS } from './clock';
import type { CpuMode } from './translation/translator';
import type { Radio, RadioOptions } from './radio/radio';
import { Random } from './random';
import { EmulatedUsbPort } from './usb/port';

/** A board and the USB port that it is plugged into. */
export interface Slot {
  board: Board;
  port: EmulatedUsbPort;
}

/** What a board is built into. */
export interface Place {
  /** The board's own. */
  clock: Clock;
  host: Clock;
  air: Air;
  random: Record<'mcu' | 'radio', Random>;
  cpuMode?: CpuMode;
}

/** A board of any kind, as far as the world keeps it going. */
export interface Hardware {
  readonly options: RadioOptions;
  readonly radio: Radio;
  readonly flaws: Flaws;
  readonly mcu: {
    /** The earliest time at which anything happens on the board. */
    readonly nextActivity: number;
    /** Returns where it ended, which endBy() can bring forward. */
    runUntil(limit: number): number;
    endBy(time: number): void;
  };
  setPower(on: boolean): void;
}

/**
 * Boards, the air between them and the computer that they are plugged into, in one time.
 *
 * Each board has its own alarms and runs alone for a slice. Nothing that it does reaches another board or the
 * host in less than AIR_DELAY, and no board gets further ahead of one that is busy, so the outcome
 * does not depend on where slices fall.
 */
export class World {
  readonly air = new Air();
  readonly hostClock: HostClock;
  private readonly host = new Clock();
  private boards: Hardware[] = [];
  private added = 0;
  private alone: Hardware['mcu'] | null = null;
  private lookedOnly = false;

  constructor(
    readonly seed = 1,
    private readonly cpuMode?: CpuMode,
  ) {
    this.host.onSooner = this.air.onArrival = (time) => this.alone?.endBy(time);
    this.hostClock = {
      nowMs: () => this.now / MS,
      sleep: (ms) => new Promise((resolve) => this.host.alarm(resolve).after(ms * MS)),
    };
  }

  get now(): number {
    return this.host.now;
  }

  get hardware(): readonly Hardware[] {
    return this.boards;
  }

  /** Adds a SmartRF04EB with that flash content, and switches it on. */
  add(options: RadioOptions, flash: Uint8Array): Slot {
    const slot = this.place(({ clock, host, air, random, cpuMode }) => {
      const board = new Board(options, clock, air, random, cpuMode);
      return { board, port: new EmulatedUsbPort(options.name, board.mcu.usb, clock, host, this.hostClock) };
    });
    slot.board.program(flash);
    return slot;
  }

  /** Adds whatever board `build` makes. */
  place<Built extends { board: Hardware }>(build: (place: Place) => Built): Built {
    const { host, air, cpuMode, seed } = this;
    const clock = new Clock();
    clock.now = this.now;
    const stream = this.added++;
    const random = { radio: new Random(seed, stream), mcu: new Random(seed, ~stream) };
    const built = build({ clock, host, air, random, cpuMode });
    this.boards.push(built.board);
    return built;
  }

  /** For a transmitter that is no board, and keeps the host's time. It ends with `air.leave`. */
  raiseAntenna(name: string): Antenna {
    return this.air.join(
      name,
      this.host,
      () => {},
      () => 0,
    );
  }

  remove(board: Hardware): void {
    board.setPower(false);
    this.air.leave(board.options.name);
    this.boards = this.boards.filter((other) => other !== board);
  }

  /** Tests `condition` now and then every `periodMs`, without waking the host in between. False if the time ran out. */
  waitFor(condition: () => boolean, periodMs: number, limitMs: number): Promise<boolean> {
    const deadline = this.now + limitMs * MS;
    return new Promise((resolve) => {
      const look = (): void => {
        const met = condition();
        if (met || this.now >= deadline) return resolve(met);
        this.lookedOnly = true;
        alarm.after(periodMs * MS);
      };
      const alarm = this.host.alarm(look);
      look();
    });
  }

  /**
   * Runs towards `end`. It stops early, and returns true, when it has settled a promise of the host's:
   * the caller must then let that code run before time goes on.
   */
  runUntil(end: number): boolean {
    const { host } = this;
    let woke = false;
    while (host.now < end && !woke) {
      host.now = this.runSlice(Math.min(host.nextTime, end));
      while (host.nextTime <= host.now) {
        this.lookedOnly = false;
        host.ringNext();
        woke ||= !this.lookedOnly;
      }
    }
    return woke;
  }

  /** Returns the time that it reached. */
  private runSlice(limit: number): number {
    const { boards } = this;
    let first = Infinity;
    let second = Infinity;
    let earliest = 0;
    for (let index = 0; index < boards.length; index++) {
      const time = boards[index].mcu.nextActivity;
      if (time < first) {
        second = first;
        first = time;
        earliest = index;
      } else if (time < second) second = time;
    }
    let stop = Math.min(Math.max(first, this.host.now) + AIR_DELAY, limit);
    if (second > stop && stop < limit && this.cpuMode !== 'plain') {
      // The others have nothing to do, so this one goes on until they have, or until it gives them something.
      this.alone = boards[earliest].mcu;
      stop = this.alone.runUntil(Math.min(second + AIR_DELAY, limit));
      this.alone = null;
    }
    for (const { mcu } of boards) mcu.runUntil(stop);
    return stop;
  }
}
