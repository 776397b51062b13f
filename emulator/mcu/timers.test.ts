import { expect, test } from 'vitest';
import { mcuWith } from '../../tests/support/mcu';

/** System clocks from one setting of a flag to the next. */
function period(setup, register, flag) {
  const { mcu, set, get, run } = mcuWith();
  set(setup);
  const [first, second] = [0, 1].map(() => {
    set({ [register]: get(register) & ~flag });
    while (!(get(register) & flag)) run(1);
    return mcu.system.now;
  });
  return second - first;
}

test.each([
  ['timer 0, 13 bits', { TMOD: 0x00, CKCON: 0x04, TCON: 0x10 }, 'TCON', 0x20, 8192],
  ['timer 1, 16 bits', { TMOD: 0x10, CKCON: 0x08, TCON: 0x40 }, 'TCON', 0x80, 65536],
  ['timer 0, reloading, SYSCLK / 12', { TMOD: 0x02, TH0: 156, TCON: 0x10 }, 'TCON', 0x20, 1200],
  ['timer 1, reloading, SYSCLK / 4', { TMOD: 0x20, CKCON: 1, TH1: 156, TCON: 0x40 }, 'TCON', 0x80, 400],
  ['timer 1, reloading, SYSCLK / 48', { TMOD: 0x20, CKCON: 2, TH1: 246, TCON: 0x40 }, 'TCON', 0x80, 480],
  ['TL0 in mode 3', { TMOD: 0x03, CKCON: 0x04, TCON: 0x10 }, 'TCON', 0x20, 256],
  ['TH0 in mode 3, on TR1 and TF1', { TMOD: 0x03, CKCON: 0x01, TCON: 0x40 }, 'TCON', 0x80, 1024],
  ['timer 2, 16 bits', { TMR2RLH: 0xfc, TMR2RLL: 0x18, TMR2H: 0xff, TMR2CN: 0x04 }, 'TMR2CN', 0x80, 12000],
  ["timer 2's low byte in 16-bit mode", { CKCON: 0x10, TMR2CN: 0x04 }, 'TMR2CN', 0x40, 256],
  ['timer 3, split, high byte', { CKCON: 0x80, TMR3RLH: 56, TMR3CN: 0x0c }, 'TMR3CN', 0x80, 200],
  ['timer 3, split, low byte without TR3', { TMR3RLL: 206, TMR3CN: 0x08 }, 'TMR3CN', 0x40, 600],
  ['the PCA at SYSCLK', { PCA0MD: 0x08, PCA0CN: 0x40 }, 'PCA0CN', 0x80, 65536],
])('%s', (_, setup, register, flag, cycles) => {
  expect(period(setup, register, flag)).toBe(cycles);
});

test('a count can be read while it runs, and holds while it is stopped', () => {
  const { set, get, run } = mcuWith();
  set({ TMOD: 0x01, CKCON: 0x04, TCON: 0x10 });
  run(0x1234);
  set({ TCON: 0 });
  run(100);
  expect([get('TH0'), get('TL0')]).toEqual([0x12, 0x34]);
});

test('GATE0 measures a pulse on /INT0', () => {
  const { mcu, set, get, run } = mcuWith();
  set({ IT01CF: 0x06, TMOD: 0x09, CKCON: 0x04, TCON: 0x10 });
  run(50);
  mcu.ports.apply(6, false);
  run(77);
  mcu.ports.apply(6, true);
  run(50);
  expect(get('TL0')).toBe(77);
});

test('C/T0 counts falling edges on the pin that the crossbar gives T0', () => {
  const { mcu, set, get } = mcuWith();
  set({ P0SKIP: 0x07, XBR1: 0x50, TMOD: 0x05, TCON: 0x10 });
  for (const level of [false, true, false, true, false]) mcu.ports.apply(3, level);
  expect(get('TL0')).toBe(3);
});
