import { expect, test } from 'vitest';
import { ReportParser } from './reports';

test('a report too short to hold its time is passed over', () => {
  const stream = Uint8Array.of(3, 0, 0, 3, 7, 0, 0, 0, 0, 0, 0, 0, 42);
  expect(new ReportParser().push(stream)).toEqual([{ readings: [42] }]);
});

test('so is one that no board could hold', () => {
  const parser = new ReportParser();
  expect(parser.push(Uint8Array.of(2, 0, 0x10, ...Array(0x1000).fill(0)))).toEqual([]);
  expect(parser.push(Uint8Array.of(3, 7, 0, 0, 0, 0, 0, 0, 0, 42))).toEqual([{ readings: [42] }]);
});
