import { expect, test } from 'vitest';
import { patternPayload } from '../per/pattern';
import { usualConfig } from '../radio/presets';
import { setFields } from '../radio/config';
import { hexBytes } from '../units/format';
import { partsOf } from './packet-parts';
import { joinRecords } from './packet-rows';
import { Tunings } from './tunings';

const record = (ms, board, direction, payload, crcOk = direction === 'rx' || null) => ({
  seconds: ms / 1e3,
  board,
  direction,
  payload,
  crcOk,
  emulated: true,
  rssiDbm: null,
  lqi: null,
  offsetHz: null,
});
const per = (number) => hexBytes(patternPayload(number, 12), '');
const story = (...records) =>
  joinRecords(records).map(
    ({ sent, heard }) =>
      `${sent[0]?.board ?? '?'}>${heard.map(({ board, crcOk }) => board + (crcOk ? '' : '!')).join()}`,
  );

test('a packet is one row, whoever reports it first', () => {
  expect(
    story(
      record(10, 'B', 'rx', 'AA'),
      record(12, 'A', 'air', 'AA'),
      record(13, 'A', 'tx', 'AA'),
      record(14, 'C', 'rx', 'AA'),
    ),
  ).toEqual(['A>B,C']);
});

test('equal packets in quick succession stay apart, and a lost one shows', () => {
  const sent = [1, 2, 3].map((ms) => record(ms, 'A', 'tx', 'AA'));
  expect(story(...sent, record(1.1, 'B', 'rx', 'AA'), record(3.1, 'B', 'rx', 'AA'))).toEqual([
    'A>B',
    'A>',
    'A>B',
  ]);
});

test('a damaged packet that looks like the next one does not take its place', () => {
  const sent = [record(0, 'A', 'tx', per(2)), record(7, 'A', 'tx', per(3))];
  const damaged = record(0.1, 'B', 'rx', per(3), false);
  expect(story(...sent, damaged, record(7.1, 'B', 'rx', per(3)))).toEqual(['A>B!', 'A>B']);
  expect(story(...sent, damaged)).toEqual(['A>B!', 'A>']);
});

test("a stranger's packet, a late one and a real board's are not credited to an emulated sender", () => {
  const sent = record(0, 'A', 'tx', per(1));
  for (const other of [
    record(1, 'B', 'rx', 'BEEF'),
    record(90, 'B', 'rx', per(1)),
    { ...record(1, 'B', 'rx', per(1)), emulated: false },
  ])
    expect(story(sent, other)).toEqual(['A>', '?>B']);
});

test('a packet splits into length, address, payload and CRC, with its wrong bits', () => {
  const [sent, heard] = [record(0, 'A', 'tx', '010203'), record(0, 'B', 'rx', '018203', false)];
  const tunings = new Tunings();
  tunings.note(sent, setFields(usualConfig('CC1101'), { ADR_CHK: 1 }));
  tunings.note(record(9, 'A', 'tx', ''), setFields(usualConfig('CC1101'), { CHAN: 5 }));
  // DN502 and DN504: 03 01 02 03 has the CRC 30 3A.
  expect(partsOf({ sent, heard: [heard], tuning: tunings.of(sent) }, heard)).toEqual({
    length: 3,
    address: 1,
    payload: [0x82, 3],
    crc: 0x303a,
    wrongBits: [0, 0x80, 0],
  });
  expect(Math.round(tunings.of(record(10, 'A', 'tx', '')).frequencyHz / 1e5)).toBe(8693);
});

test("without its sender, a PER packet is held against the test's pattern, and any other against nothing", () => {
  const wrongIn = (payload) => {
    const heard = record(0, 'B', 'rx', payload, false);
    return partsOf({ sent: null, heard: [heard], tuning: null }, heard).wrongBits;
  };
  expect(wrongIn('070000005150535A5D5C')).toEqual([0, 0, 0, 0, 0, 0, 0, 8, 0, 0]);
  expect(wrongIn('48656C6C6F2C20726164')).toBeNull();
});
