import { describe, expect, test } from 'vitest';
import { HALT, mov } from '../../tests/support/images';
import { mcuWith } from '../../tests/support/mcu';
import { route } from './crossbar';
import { SFR } from './sfr-names';

const RETI = 0x32;
/** Appends a byte to the list that starts at 0x40. */
const record = (mark: number) => [0x76, mark, 0x08];
const START = [0x78, 0x40, ...HALT];
const recorded = (ram: Uint8Array) => [...ram.subarray(0x40, ram[0])];

describe('interrupts', () => {
  const handlers = {
    0: [0x02, 0x01, 0x00],
    0x100: START,
    0x0b: [...record(0), RETI],
    0x1b: [...record(1), RETI],
  };

  test.each([
    ['the fixed order', 0x00, [0, 1]],
    ['high priority', 0x08, [1, 0]],
  ])('%s decides between two that are pending', (_, IP, order) => {
    const { set, get, run, ram } = mcuWith(handlers);
    run(20);
    set({ IP, TCON: 0xa0, IE: 0x8a });
    run(100);
    expect(recorded(ram)).toEqual(order);
    expect(get('TCON') & 0xa0).toBe(0);
  });

  test.each([
    ['a high one preempts a low one', 0x08, [1, 0]],
    ['an equal one waits', 0x00, [0, 1]],
  ])('%s', (_, IP, order) => {
    // Timer 0's routine sets TF1 before it records itself.
    const { set, run, ram } = mcuWith({ ...handlers, 0x0b: [0xd2, 0x8f, ...record(0), RETI] });
    run(20);
    set({ IP, TCON: 0x20, IE: 0x8a });
    run(100);
    expect(recorded(ram)).toEqual(order);
  });

  test('one instruction runs between RETI and the next interrupt', () => {
    // Nothing clears TI0, and the main program counts in R1.
    const { set, run, ram } = mcuWith({ 0: Array(0x20).fill(0x09), 0x23: [0x0a, RETI] });
    set({ SCON0: 0x02, IE: 0x90 });
    run(10 * (5 + 1 + 5 + 1));
    expect([ram[1], ram[2]]).toEqual([10, 10]);
  });

  test('idle mode lasts until an interrupt, and goes on after it', () => {
    const { set, run, ram } = mcuWith({
      ...handlers,
      0x100: [0x78, 0x40, ...mov(SFR.PCON, 1), ...record(9), ...HALT],
    });
    set({ TMOD: 0x01, CKCON: 0x04, TH0: 0xf0, TCON: 0x10, IE: 0x82 });
    run(0x0f00);
    expect(recorded(ram)).toEqual([]);
    run(0x200);
    expect(recorded(ram)).toEqual([0, 9]);
  });

  test('INT0 follows the pin and polarity in IT01CF, by edge or by level', () => {
    const { mcu, set, get } = mcuWith();
    mcu.ports.apply(6, false);
    set({ IT01CF: 0x0e, TCON: 0x01 });
    expect(get('TCON') & 0x02).toBe(0);
    mcu.ports.apply(6, true);
    mcu.ports.apply(6, false);
    expect(get('TCON') & 0x02).toBe(0x02);
    set({ TCON: 0x02 });
    expect(get('TCON') & 0x02).toBe(0);
  });
});

describe('clock and reset', () => {
  test('starts at 1.5 MHz, and reaches 24 MHz through the multiplier', () => {
    const { mcu, set, get } = mcuWith();
    expect(mcu.system.hz).toBe(1.5e6);
    set({ OSCICN: 0x83 });
    expect(mcu.system.hz).toBe(12e6);
    set({ CLKMUL: 0xc0, CLKSEL: 0x02 });
    expect([get('CLKMUL') & 0x20, mcu.system.hz]).toEqual([0x20, 24e6]);
  });

  test('the watchdog is on after reset, and bites after 256 PCA clocks', () => {
    const { get, run } = mcuWith(undefined, { watchdog: true });
    run(255 * 12 - 12);
    expect(get('RSTSRC')).toBe(0x02);
    run(36);
    expect(get('RSTSRC')).toBe(0x08);
  });

  test('an offset of 32 gives the 8.4 ms of table 20.3, and feeding restarts it', () => {
    const { set, get, run } = mcuWith();
    set({ OSCICN: 0x83, PCA0CPL4: 32, PCA0MD: 0x40 });
    for (let feeds = 0; feeds < 3; feeds++) {
      run(12 * 8100);
      set({ PCA0CPH4: 0 });
    }
    expect(get('RSTSRC')).toBe(0x02);
    run(12 * 8500);
    expect(get('RSTSRC')).toBe(0x08);
  });

  test.each([
    ['SWRSF', mov(SFR.RSTSRC, 0x10), 0x10],
    ['a jump above 0x3DFF', [0x02, 0x3e, 0x00], 0x40],
    ['MOVC above 0x3DFF', [0x90, 0x3e, 0x00, 0x93], 0x40],
  ])('%s resets, and RSTSRC says so', (_, code, flag) => {
    const { get, run } = mcuWith({ 0: code });
    run(10);
    expect(get('RSTSRC')).toBe(flag);
  });

  test('an unmodelled register is named in a warning', () => {
    const { run, warnings } = mcuWith({ 0: [...mov(SFR.CPT0CN, 0x80), 0xe5, 0x84, ...HALT] });
    run(10);
    expect(warnings).toEqual([
      expect.stringMatching(/CPT0CN.*comparators/),
      expect.stringMatching(/reserved SFR 0x84/),
    ]);
  });
});

describe('flash', () => {
  const KEYS = [...mov(SFR.FLKEY, 0xa5), ...mov(SFR.FLKEY, 0xf1)];
  const write = (mode: number, value: number) => [
    ...mov(SFR.PSCTL, mode),
    0x90,
    0x10,
    0x01,
    0x74,
    value,
    0xf0,
  ];

  test('a write only clears bits, and needs the keys each time', () => {
    const { mcu, get, run } = mcuWith({
      0: [...KEYS, ...write(1, 0x0f), ...write(1, 0), ...KEYS, ...write(1, 0), ...HALT],
      0x1001: [0x3c],
    });
    run(1000);
    expect([mcu.flash.bytes[0x1001], get('FLKEY')]).toEqual([0x0c, 3]);
  });

  test('an erase clears one page of 512 bytes, and stalls the CPU for 15 ms', () => {
    const { mcu, run, ram } = mcuWith({
      0: [...KEYS, ...write(3, 0), ...mov(0x30, 1), ...HALT],
      0xfff: Array(514).fill(0),
    });
    run(1.5 * 14_900);
    expect(ram[0x30]).toBe(0);
    run(1.5 * 200);
    expect([
      ram[0x30],
      ...[0xfff, 0x1000, 0x11ff, 0x1200].map((address) => mcu.flash.bytes[address]),
    ]).toEqual([1, 0, 0xff, 0xff, 0]);
  });
});

describe('ports', () => {
  test('the crossbar skips pins as in figure 14.4', () => {
    const { mcu, set } = mcuWith();
    set({ P0SKIP: 0x0c, XBR0: 0x07, XBR1: 0x41 });
    expect(Object.fromEntries(route(mcu.sfr.values))).toEqual({
      TX0: 4,
      RX0: 5,
      SCK: 0,
      MISO: 1,
      MOSI: 6,
      NSS: 7,
      SDA: 8,
      SCL: 9,
      CEX0: 10,
    });
  });

  test('P0 to P2.3 drive nothing until the crossbar is on, and an analogue pin reads 0', () => {
    const { set, get } = mcuWith();
    set({ P2: 0x00 });
    expect(get('P2')).toBe(0x0f);
    set({ XBR1: 0x40, P1MDIN: 0xbf });
    expect([get('P2'), get('P1')]).toEqual([0x00, 0xbf]);
  });
});

test('SPI0 takes 16 × (SPI0CKR + 1) clocks for a byte, and holds one more', () => {
  const { mcu, set, get, run } = mcuWith();
  mcu.spi.exchange = (byte) => byte ^ 0xff;
  set({ SPI0CFG: 0x40, SPI0CKR: 4, SPI0CN: 0x0d, SPI0DAT: 0x12 });
  set({ SPI0DAT: 0x34 });
  run(79);
  expect(get('SPI0CN') & 0xc2).toBe(0);
  run(1);
  expect([get('SPI0CN') & 0xc2, get('SPI0DAT')]).toEqual([0x82, 0xed]);
  run(80);
  expect(get('SPI0DAT')).toBe(0xcb);
});

// The codes are those of the datasheet's tables in section 5.
test.each([
  ['half scale, right-justified', 0x1f, 0x00, 1.65, 0x0200],
  ['half scale, left-justified', 0x1f, 0x04, 1.65, 0x8000],
  ['full scale', 0x1f, 0x04, 3.3, 0xffc0],
  ['minus half scale, differential', 0x1e, 0x00, 1.65, 0xff00],
])('ADC0 converts %s', (_, AMX0N, ADC0CF, volts, code) => {
  const { mcu, set, get, run } = mcuWith();
  mcu.adc.volts = (pin) => (pin === 14 ? volts : 0);
  set({ REF0CN: 0x08, AMX0P: 0x06, AMX0N, ADC0CF, ADC0CN: 0x90 });
  expect(get('ADC0CN') & 0x30).toBe(0x10);
  run(20);
  expect([get('ADC0CN') & 0x30, (get('ADC0H') << 8) | get('ADC0L')]).toEqual([0x20, code]);
});
