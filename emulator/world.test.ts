import { expect, test } from 'vitest';
import { toFlash } from '../core/firmware/image';
import { range } from '../core/numbers';
import { bundledImage, imageFor } from '../main/firmware/bundled';
import { stateOf } from '../tests/support/mcu';
import { MS, US } from './clock';
import type { Engine } from './mcu/cpu/cpu';
import { Random } from './random';
import { World } from './world';

/** Several boards whose buttons are pressed at nearly the same moment, so that their packets collide. */
function crowd(seed: number, engine: Engine) {
  const random = new Random(seed);
  const world = new World(seed, engine);
  const image = imageFor(seed % 2 ? 'seriallink' : 'link', 'CC1101', null);
  const flash = toFlash(bundledImage('bootloader'), image);
  const history: unknown[][] = [];
  const boards = range(4).map((index) => {
    const { board } = world.add({ name: `B${index}`, chip: 'CC1101' }, flash);
    const packets: unknown[] = (history[index] = []);
    board.radio.onPacket = (record) => packets.push([board.clock.now, record]);
    return board;
  });
  const pass = (time: number) => {
    for (const end = world.now + time; world.now < end;) world.runUntil(end);
  };
  pass(150 * MS);
  // The first board receives, and the others send.
  for (const joystick of ['right', 'centre', 'push', 'centre'] as const) {
    for (const board of joystick === 'right' ? boards.slice(0, 1) : boards) board.setInputs({ joystick });
    pass(60 * MS);
  }
  const press = (pressed: typeof boards) => {
    for (const s1 of [true, false]) {
      for (const board of pressed) {
        board.setInputs({ s1 });
        pass(random.next() * 30 * US);
      }
      pass(40 * MS);
    }
  };
  for (let round = 0; round < 4; round++) press(boards.filter(() => random.below(4) > 0).reverse());
  boards[3].pressReset();
  world.air.change({ pathLossDb: 95 });
  press([boards[1]]);
  return { history, boards: boards.map(({ mcu, panel }) => ({ ...stateOf(mcu), panel })) };
}

test.each(range(2))('colliding packets end alike on both engines, seed %i', (seed) => {
  const plain = crowd(seed, 'plain');
  expect(plain.history.flat().length).toBeGreaterThan(4);
  expect(crowd(seed, 'fast')).toEqual(plain);
});
