import { expect, test } from 'vitest';
import { range } from '../../../core/numbers';
import { HALT, mov } from '../../../tests/support/images';
import { mcuWith, stateOf } from '../../../tests/support/mcu';
import { US } from '../../clock';
import { Random } from '../../random';
import { SFR } from '../sfr-names';
import { INSTRUCTIONS } from './instructions';

// prettier-ignore
const SFRS = [
  'ACC', 'PSW', 'B', 'DPL', 'DPH', 'EMI0CN', 'P1', 'P2', 'TCON', 'TL0', 'TMR2L', 'TMR2CN', 'IP', 'SPI0DAT', 'ADC0CN', 'ADC0H', 'PCA0L',
].map((name) => SFR[name]);
const BIT_BYTES = [SFR.ACC, SFR.PSW, SFR.B, SFR.P1, SFR.TCON, SFR.TMR2CN, SFR.ADC0CN, 0x00, 0x00];
const TF1 = 0x8f;
const [P1_3, FLAG] = [0x93, 0x7f];

/** `count` random instructions and waiting loops from `origin`. Jumps stay among them, and calls go to `routine`. */
function randomCode(random: Random, origin: number, count: number, routine: number | null) {
  const pick = <T>(items: T[]) => items[random.below(items.length)];
  const operand = (name: string) => {
    if (name === 'direct') return [random.below(3) ? random.below(0x40) : pick(SFRS)];
    if (name.endsWith('bit')) return [pick(BIT_BYTES) + random.below(8)];
    if (name === '#data16') return [random.below(0x30), random.below(256)];
    return name === '#data' || name === 'rel' ? [random.below(256)] : [];
  };
  const waits = [
    [0x30, TF1, 0xfd, 0xc2, TF1],
    [0x20, P1_3, 0xfd],
    [0x10, FLAG, 0x02, 0x80, 0xfb],
    // These write to RAM and read a port on their way round.
    [0xe5, SFR.P1, 0xf5, 0x30, 0xc0, SFR.ACC, 0xd0, SFR.B, 0x20, 0xe3, 0xf5],
    [...mov(SFR.ADC0H, 1), 0x20, P1_3, 0xfa],
    [0x7a, random.below(256), 0xda, 0xfe],
  ];
  const items = range(count).map(() => {
    if (routine !== null && random.below(12) === 0)
      return { bytes: pick([...waits, [0x12, routine >> 8, routine & 0xff]]), relative: false };
    for (;;) {
      const opcode = random.below(256);
      const { mnemonic } = INSTRUCTIONS[opcode];
      if (/JMP|CALL|RET|PUSH|POP/.test(mnemonic)) continue;
      const operands = (mnemonic.split(' ')[1] ?? '').split(',').flatMap(operand);
      return { bytes: [opcode, ...operands], relative: mnemonic.endsWith('rel') };
    }
  });
  const starts = [origin];
  for (const { bytes } of items) starts.push(starts.at(-1)! + bytes.length);
  return items.flatMap(({ bytes, relative }, index) => {
    const target = starts[Math.max(0, Math.min(count, index + random.below(9) - 1))];
    return relative ? [...bytes.slice(0, -1), (target - starts[index + 1]) & 0xff] : bytes;
  });
}

function randomProgram(random: Random) {
  const setUp = [
    ...[...mov(SFR.PCA0MD, 0), ...mov(SFR.SP, 0xc0), ...mov(SFR.XBR1, 0x40), ...mov(SFR.PCA0CN, 0x40)],
    ...[...mov(SFR.TMOD, 0x22), ...mov(SFR.TH0, random.below(128)), ...mov(SFR.TH1, random.below(128))],
    ...[...mov(SFR.TMR2RLH, 0xfe), ...mov(SFR.TMR2H, 0xff), ...mov(SFR.IE, 0xa2)],
  ];
  const restart = [...mov(SFR.TCON, 0x50), ...mov(SFR.TMR2CN, 0x04), ...mov(SFR.ADC0CN, 0x90)];
  return {
    0x0000: [0x02, 0x00, 0x80],
    0x000b: [0x02, 0x04, 0x00],
    0x002b: [0x02, 0x05, 0x00],
    0x0080: [...setUp, 0x02, 0x01, 0x00],
    0x0100: [...restart, ...randomCode(random, 0x100 + restart.length, 60, 0x600), 0x02, 0x01, 0x00],
    0x0400: [...randomCode(random, 0x400, 5, null), 0xd2, FLAG, 0x32],
    0x0500: [...mov(SFR.TMR2CN, 0x04), ...randomCode(random, 0x503, 5, null), 0x32],
    0x0600: [...randomCode(random, 0x600, 10, null), 0x22],
  };
}

/** Runs both in uneven slices, and compares after each. Returns how many slices ended in a polling loop. */
function compare(code: Record<number, number[]>, random: Random, slices: number) {
  const pair = (['plain', 'eager'] as const).map((engine) => mcuWith(code, { engine }));
  let polling = 0;
  for (let slice = 0, time = pair[0].clock.now; slice < slices; slice++) {
    time += random.next() * (random.below(4) ? 2000 : 20) * US;
    const level = random.below(2) === 1;
    for (const { mcu } of pair) {
      mcu.runUntil(time);
      mcu.ports.apply(11, level);
    }
    expect(stateOf(pair[1].mcu)).toEqual(stateOf(pair[0].mcu));
    polling += Number(pair[1].mcu.cpu.isPolling);
  }
  return { polling, ram: pair[1].ram };
}

test('random programs with interrupts give the same state and cycle count as on the plain interpreter', () => {
  const outcomes = range(150).map((seed) =>
    compare(randomProgram(new Random(seed)), new Random(seed, 1), 40),
  );
  expect(outcomes.filter(({ polling }) => polling > 0).length).toBeGreaterThan(30);
});

test('so does flash that is full of random bytes, with its faults and resets', () => {
  for (const seed of range(40)) {
    const random = new Random(seed, 2);
    compare({ 0: range(0x3e00).map(() => random.below(256)) }, random, 15);
  }
});

test('a translation is dropped when the program rewrites it', () => {
  const call = [0x7f, 0x20, 0x12, 0x02, 0x00, 0xdf, 0xfb];
  const unlock = [...mov(SFR.FLKEY, 0xa5), ...mov(SFR.FLKEY, 0xf1)];
  // The routine adds 3 to RAM 0x30, until a flash write turns that into 1.
  const rewrite = [0x90, 0x02, 0x03, 0x74, 0x01, ...unlock, ...mov(SFR.PSCTL, 1), 0xf0, ...mov(SFR.PSCTL, 0)];
  const code = {
    0: [...call, ...rewrite, ...call, ...HALT],
    0x200: [0xe5, 0x30, 0x24, 0x03, 0xf5, 0x30, 0x22],
  };
  expect(compare(code, new Random(1), 10).ram[0x30]).toBe(32 * 3 + 32 * 1);
});
