/** Header and status bytes are from the CC1101 datasheet: tables 23 (status byte), 42 (strobes), 43 to 45 (addresses). */
import { expect, test } from 'vitest';
import { FLOATING, spiValue } from './events';
import { formatTrace } from './formats';
import { timelineOf } from './timeline';
import { Trace } from './trace';

const bytes = (text: string): number[] => text.split(' ').map((byte) => parseInt(byte, 16));

/** Each frame is "SI bytes / SO bytes", with CSn low around it. Events are a microsecond apart. */
function traced(frames: string[], capacity = 1000): Trace {
  const trace = new Trace(capacity);
  let time = 0;
  trace.add(time, 'csn', 1);
  trace.add(time, 'state', 0x01);
  for (const frame of frames) {
    const [si, so] = frame.split(' / ').map(bytes);
    trace.add((time += 1000), 'csn', 0);
    si.forEach((byte, index) => trace.add((time += 1000), 'spi', spiValue(byte, so[index])));
    trace.add((time += 1000), 'csn', 1);
  }
  return trace;
}

const accesses = (trace: Trace) => trace.lines().filter(({ kind }) => kind === 'spi');
const texts = (trace: Trace) => accesses(trace).map(({ text }) => text);

test.each([
  ['30 / 0F', ['Strobe SRES']],
  ['BD / 00', ['Strobe SNOP']],
  ['37 / 0F', ['Strobe 0x37']],
  ['0A 07 / 0F 0F', ['Write CHANNR = 0x07']],
  ['84 00 / 00 D3', ['Read SYNC1 = 0xD3']],
  ['4D 21 62 76 / 0F 0F 0F 0F', ['Burst write FREQ2=0x21 FREQ1=0x62 FREQ0=0x76']],
  ['C4 00 00 / 00 D3 91', ['Burst read SYNC1=0xD3 SYNC0=0x91']],
  ['F1 00 / 00 14', ['Read VERSION = 0x14']],
  ['F5 00 / 10 0D', ['Read MARCSTATE = 0x0D (RX)']],
  ['FB 00 / 6F C0', ['Read RXBYTES = 0xC0 (64, RXFIFO_OVERFLOW)']],
  ['F8 00 / 10 48', ['Read PKTSTATUS = 0x48 (CS, SFD)']],
  ['3F 05 / 0F 0F', ['Write TXFIFO = 0x05']],
  ['7F 01 AA / 0F 0F 0F', ['Burst write TXFIFO [2] 01 AA']],
  ['BF 00 / 03 05', ['Read RXFIFO = 0x05']],
  ['FF 00 00 / 02 01 AA', ['Burst read RXFIFO [2] 01 AA']],
  ['7E 00 C0 / 0F 0F 0F', ['Burst write PATABLE [2] 00 C0']],
  ['BE 00 / 00 C6', ['Read PATABLE = 0xC6']],
  ['0A / 0F', ['Write CHANNR (no data)']],
  ['34 / 80', ['Ignored, CHIP_RDYn is high: 34']],
  // Only a burst needs CSn to rise, and a status register is never one.
  [
    '36 0A 01 F0 00 35 / 1F 0F 0F 00 00 0F',
    ['Strobe SIDLE', 'Write CHANNR = 0x01', 'Read PARTNUM = 0x00', 'Strobe STX'],
  ],
])('%s', (frame, expected) => {
  expect(texts(traced([frame]))).toEqual(expected);
});

test.each([
  ['3D / 0F', 'IDLE, TX 15+ free', false],
  ['BD / 13', 'RX, RX 3', false],
  ['3D / 20', 'TX, TX 0 free', false],
  ['3D / 3E', 'FSTXON, TX 14 free', false],
  ['BD / 40', 'CALIBRATE, RX 0', false],
  ['BD / 50', 'SETTLING, RX 0', false],
  ['BD / 6F', 'RXFIFO_OVERFLOW, RX 15+', true],
  ['3D / 7F', 'TXFIFO_UNDERFLOW, TX 15+ free', true],
])('the status byte of %s is %s', (frame, status, trouble) => {
  expect(accesses(traced([frame]))).toMatchObject([{ status, trouble }]);
});

test('identical polls fold, but not other answers, FIFO reads or commands', () => {
  const [empty, one, fifo, stx] = ['FB 00 / 10 00', 'FB 00 / 11 01', 'BF 00 / 1F 55', '35 / 2F'];
  const trace = traced([empty, empty, empty, one, fifo, fifo, stx, stx]);
  expect(accesses(trace).map(({ count }) => count)).toEqual([3, 1, 1, 1, 1, 1]);
  expect(accesses(trace)[0]).toMatchObject({ time: 2000, end: 11_000 });
  expect(formatTrace(trace, 'txt')).toMatch(/0\.000002 +RX, RX 0 +Read RXBYTES = 0x00 \(0\) ×3\n/);
});

test('bytes are not guessed at when CSn was low already, or is high', () => {
  const trace = new Trace(10);
  trace.add(0, 'csn', 0);
  trace.add(1, 'spi', spiValue(0x30, 0x0f));
  trace.add(2, 'csn', 1);
  trace.add(3, 'spi', spiValue(0x35, 0xff));
  expect(texts(trace)).toEqual(['Begun before the recording: 30', 'Ignored, CSn is high: 35']);
});

test('a full trace keeps the newest events and the levels from before them, and says so', () => {
  const trace = traced([...Array(10_000).fill('36 / 0F'), '34 / 0F'], 30);
  expect(trace.summary).toMatchObject({ events: 30, dropped: 29_975, lines: 10, firstLine: 9992 });
  expect(trace.lines(trace.lineAt(Infinity))).toMatchObject([{ text: 'Strobe SRX' }]);
  expect(formatTrace(trace, 'txt')).toContain('Older events dropped: 29,975');
  expect(formatTrace(trace, 'vcd')).toMatch(/dropped: 29,975[^]*\nb00001 E\n/);
});

test('an endless burst is cut into lines, which can be dropped', () => {
  const trace = traced([`7F${' 00'.repeat(5000)} / 0F${' 0F'.repeat(5000)}`], 300);
  expect(texts(trace).map((text) => text.slice(0, 24))).toEqual([
    'Burst write TXFIFO [256]',
    'Burst write TXFIFO [136]',
  ]);
});

test('VCD has wires, vectors and rising times', () => {
  const trace = traced(['35 / 0F']);
  trace.add(3000.4, 'gdo0', FLOATING);
  trace.add(4000, 'txFifo', 64);
  trace.extendTo(9000);
  const [head, body] = formatTrace(trace, 'vcd').split('$enddefinitions $end\n');
  expect(head).toContain('$timescale 1 ns $end');
  expect(head).toContain('$var wire 8 C SI $end');
  expect(
    body
      .replace(/b\d{128} F\n/, '')
      .trim()
      .split('\n')
      .join(),
  ).toBe('#0,0B,1A,b00001 E,#1000,0A,#2000,1B,b00110101 C,b00001111 D,#3000,1A,zG,#4000,b1000000 I,#9000');
});

test('a timeline is exact close up, and bounded from afar', () => {
  const trace = traced(Array(5000).fill('36 / 0F'), 20_000);
  const close = timelineOf(trace, { from: 3500, to: 6500 }, 100);
  expect(close.spi).toEqual([{ from: 5000, to: 5000, label: 'Strobe SIDLE' }]);
  expect(close.levels.csn.map(({ from, low }) => [from, low])).toEqual([
    [3500, 1],
    [4000, 0],
    [6000, 1],
  ]);
  expect(close.levels.state).toEqual([{ from: 3500, to: 6500, low: 1, high: 1 }]);
  const far = timelineOf(trace, trace.summary, 100);
  expect(Math.max(far.spi.length, far.levels.csn.length)).toBeLessThanOrEqual(200);
  expect(far.levels.csn[50]).toMatchObject({ low: 0, high: 1 });
});
