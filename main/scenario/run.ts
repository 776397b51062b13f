import { resolve } from 'node:path';
import { readingFrom } from '../../core/errors';
import { inspectImage, requireLoadable, toFlash } from '../../core/firmware/image';
import type { Memory } from '../../core/firmware/intel-hex';
import type { PanelInputs } from '../../core/panel';
import { SECOND } from '../../emulator/clock';
import { type EmulatedBoard, Emulation } from '../emulation/emulation';
import { bundledImage, isBundled, readImage } from '../firmware/bundled';
import { restart, writeImage } from '../firmware/loader';
import { isMet, type Observation, relevantTo } from './expectations';
import type { BoardSetup, Expectation, Scenario, Step } from './scenario';

export interface BoardReport extends Observation {
  usb: { vendorId: number; productId: number } | null;
  warnings: string[];
}

export interface StepFailure {
  /** Counted from 1. */
  step: number;
  board: string;
  expected: Expectation;
  actual: Expectation;
  message: string;
}

export interface RunReport {
  ok: boolean;
  failure: StepFailure | null;
  emulatedSeconds: number;
  boards: Record<string, BoardReport>;
}

const WARM_UP_MS = 500;
const RELEASE_MS = 100;
/** Shorter than one refresh of the LCD. */
const POLL_MS = 1;

/** A board in a scenario, with all that it has sent on its serial port. */
class Actor {
  readonly board: EmulatedBoard;
  private uart = '';
  /** An image that has yet to go through the bootloader. */
  private readonly application: Memory | null = null;
  private readonly flash: Uint8Array;

  constructor(emulation: Emulation, name: string, { chip, firmware }: BoardSetup, folder: string) {
    const image = readImage(
      firmware === undefined || isBundled(firmware) ? (firmware ?? 'studio') : resolve(folder, firmware),
    );
    if (inspectImage(image).kind === 'standalone') {
      this.flash = toFlash(image);
    } else if (firmware === undefined) {
      this.flash = toFlash(bundledImage('bootloader'), image);
    } else {
      readingFrom(firmware, () => requireLoadable(image));
      this.application = image;
      this.flash = toFlash(bundledImage('bootloader'));
    }
    this.board = emulation.add({ name, chip }, this.flash);
    this.board.hardware.setPower(this.application !== null);
    this.board.hardware.serial.onByte = (byte) => (this.uart += String.fromCharCode(byte));
  }

  get seen(): Observation {
    const { lcd, leds } = this.board.hardware.panel;
    return { lcd, leds, uart: this.uart };
  }

  get report(): BoardReport {
    const device = this.board.port.enumerated;
    const usb = device && { vendorId: device.vendorId, productId: device.productId };
    return { ...this.seen, usb, warnings: [...this.board.hardware.warnings] };
  }

  async load(): Promise<void> {
    if (this.application) await writeImage(this.board.driver, this.application);
  }

  async start(): Promise<void> {
    if (this.application) await restart(this.board.driver, 'application');
    else this.board.hardware.setPower(true);
  }
}

/** Returns whether the step's expectation, if it has one, came true. */
async function perform(step: Step, actors: Map<string, Actor>, emulation: Emulation): Promise<boolean> {
  const clock = emulation.world.hostClock;
  if ('wait' in step) return clock.sleep(step.wait * 1e3).then(() => true);
  const actor = actors.get(step.board)!;
  const { hardware } = actor.board;
  if ('expect' in step) {
    const deadline = clock.nowMs() + step.within * 1e3;
    while (!isMet(step.expect, actor.seen)) {
      if (clock.nowMs() >= deadline) return false;
      await clock.sleep(POLL_MS);
    }
  } else if ('pot' in step) {
    hardware.setInputs({ pot: step.pot });
  } else if ('uart' in step) {
    hardware.serial.type(new TextEncoder().encode(step.uart));
  } else {
    const pushed: Partial<PanelInputs> = 'press' in step ? { s1: true } : { joystick: step.joystick };
    for (let count = 0; count < step.times; count++) {
      hardware.setInputs(pushed);
      await clock.sleep(step.hold * 1e3);
      hardware.setInputs({ s1: false, joystick: 'centre' });
      await clock.sleep(RELEASE_MS);
    }
  }
  return true;
}

async function play(
  steps: Step[],
  actors: Map<string, Actor>,
  emulation: Emulation,
): Promise<StepFailure | null> {
  await Promise.all([...actors.values()].map((actor) => actor.load()));
  await Promise.all([...actors.values()].map((actor) => actor.start()));
  await emulation.world.hostClock.sleep(WARM_UP_MS);
  for (const [index, step] of steps.entries()) {
    if ((await perform(step, actors, emulation)) || !('expect' in step)) continue;
    const { board, expect: expected, within } = step;
    const actual = relevantTo(expected, actors.get(board)!.seen);
    const message = `Step ${index + 1}: expected ${JSON.stringify(expected)} on board ${board} within ${within} s, but found ${JSON.stringify(actual)}.`;
    return { step: index + 1, board, expected, actual, message };
  }
  return null;
}

/** `folder` is where the scenario's firmware paths start from. */
export async function runScenario({ boards, air, steps }: Scenario, folder: string): Promise<RunReport> {
  const emulation = new Emulation(air.seed);
  if (air.pathLossDb !== undefined) emulation.world.air.setPathLoss(air.pathLossDb);
  const actors = new Map(
    Object.entries(boards).map(([name, setup]) => [name, new Actor(emulation, name, setup, folder)]),
  );
  const failure = await emulation.during(() => play(steps, actors, emulation));
  return {
    ok: !failure,
    failure,
    emulatedSeconds: emulation.world.now / SECOND,
    boards: Object.fromEntries([...actors].map(([name, actor]) => [name, actor.report])),
  };
}
