import { expect, test } from 'vitest';
import { ReportParser } from './reports';

test('a report too short to hold its time is passed over', () => {
  const stream = Uint8Array.of(3, 0, 0, 3, 7, 0, 0, 0, 0, 0, 0, 0, 42);
  expect(new ReportParser().push(stream)).toEqual([{ readings: [42] }]);
});
