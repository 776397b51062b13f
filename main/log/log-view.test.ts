import { expect, test } from 'vitest';
import { range } from '../../core/common/numbers';
import { NO_FILTER } from '../../core/log/packets';
import { hexDigits } from '../../core/units/format';
import { scratch } from '../../tests/support/cli';
import { LogView } from './log-view';
import { Recording } from './recording';

test('every packet is one row, across the ends of blocks and while the file grows', () => {
  // The receiver's reports lag by several packets, so no place in the file lies between two packets.
  const records = range(4000)
    .flatMap((number) => {
      const common = {
        emulated: true,
        payload: hexDigits(number, 8),
        crcOk: null,
        rssiDbm: null,
        lqi: null,
        offsetHz: null,
      };
      const seconds = number / 1e3;
      return [
        { ...common, seconds, board: 'A', direction: 'air' },
        { ...common, seconds: seconds + 0.0007, board: 'A', direction: 'tx' },
        ...(number % 7
          ? [{ ...common, seconds: seconds + 0.0052, board: 'B', direction: 'rx', crcOk: true }]
          : []),
      ];
    })
    .sort((a, b) => a.seconds - b.seconds);
  const recording = Recording.create(scratch()('a.rf04log'), 0);
  const [all, heard] = [NO_FILTER, { ...NO_FILTER, kind: 'rx' }].map(
    (filter) => new LogView(recording, filter),
  );
  for (let at = 0; at < records.length; at += 313) {
    recording.append(records.slice(at, at + 313));
    all.scan(Infinity);
  }
  heard.scan(Infinity);
  const summary = (view, first, count) =>
    view
      .rows(first, count)
      .map(({ sent, heard }) => [parseInt(sent[0].payload, 16), sent.length, heard.length]);
  const expected = range(4000).map((number) => [number, 2, number % 7 ? 1 : 0]);
  expect([all.rowCount, all.count]).toEqual([4000, records.length]);
  expect(summary(all, 0, 5000)).toEqual(expected);
  expect(summary(all, 1234, 500)).toEqual(expected.slice(1234, 1734));
  expect(summary(heard, 0, 5000)).toEqual(expected.filter(([, , count]) => count));
  recording.close();
});
