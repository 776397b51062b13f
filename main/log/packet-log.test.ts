import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import type { LoggedPacket } from '../../core/boards/board';
import { range } from '../../core/common/numbers';
import { NO_FILTER } from '../../core/log/packets';
import { headerLine, packetLine } from '../../core/log/recording-format';
import { hexBytes } from '../../core/units/format';
import { scratch } from '../../tests/support/cli';
import { DataFolder } from '../storage/data-folder';
import { PacketLog } from './packet-log';
import { RecordingStore } from './recording-store';

const SENT = { crcOk: null, rssiDbm: null, lqi: null, offsetHz: null };
const hexOf = (text: string) => hexBytes([...Buffer.from(text)], '');

function packet(index: number, changes = {}): LoggedPacket {
  const direction = (['tx', 'air', 'rx'] as const)[index % 3];
  const reception = { crcOk: index % 30 !== 2, rssiDbm: -60.5, lqi: 4, offsetHz: -1587 };
  return {
    seconds: index / 8,
    board: direction === 'rx' ? 'B' : 'A',
    emulated: true,
    direction,
    payload: hexOf(`packet ${index}.`),
    ...(direction === 'rx' ? reception : SENT),
    ...changes,
  };
}

const storeIn = (folder: string) => new RecordingStore(new DataFolder(folder, () => {}));

function settle(log: PacketLog) {
  do log.flush();
  while (log.state.searching);
}

function logWith(packets: LoggedPacket[], file = scratch()) {
  const log = new PacketLog(storeIn(file('.')));
  onTestFinished(() => log.clear());
  packets.forEach((each, index) => {
    log.add(each);
    if (index % 97 === 0) log.flush();
  });
  settle(log);
  return log;
}

function reopened(content: string | Buffer) {
  const file = scratch();
  mkdirSync(file('recordings'));
  file('recordings/old.rf04log', content);
  const log = logWith([], file);
  log.reopen('old.rf04log');
  settle(log);
  return log;
}

function exported(log: PacketLog, format: string) {
  const pieces = [log.exportPiece(format)];
  while (!pieces.at(-1).done) pieces.push(log.exportPiece(null));
  return Buffer.concat(pieces.map(({ base64 }) => Buffer.from(base64, 'base64')));
}

const MANY = range(12_000).map((index) => packet(index));

test.each([
  [{}, () => true],
  [{ board: 'B' }, ({ board }) => board === 'B'],
  [{ kind: 'air' }, (_, index) => index % 3 === 1],
  [{ kind: 'bad' }, (_, index) => index % 30 === 2],
  [{ search: '999.' }, (_, index) => index % 1000 === 999],
  [{ search: '0x39 39 39 2e', board: 'A' }, (_, index) => index % 1000 === 999 && index % 3 !== 2],
  // These digits are in every payload, but across the bytes' boundaries.
  [{ search: '16 36' }, () => false],
])('with the filter %j every page is right', (filter, passes) => {
  const [log, wanted] = [logWith(MANY), MANY.filter(passes)];
  log.setFilter({ ...NO_FILTER, ...filter });
  settle(log);
  expect(log.state).toMatchObject({ count: wanted.length, damaged: 0 });
  for (let first = 0; first <= wanted.length; first += 499)
    expect(log.records(first, 500)).toEqual(wanted.slice(first, first + 500));
  expect(log.records(wanted.length, 10)).toEqual([]);
});

test('what was flushed is on disk, and reopens beside a live recording that goes on', () => {
  const file = scratch();
  logWith(MANY.slice(0, 5), file);
  const log = logWith([], file);
  const [{ name }] = log.recordings();
  log.reopen(name);
  log.add(MANY[9]);
  settle(log);
  expect([log.state.reopened, log.records(0, 10)]).toEqual([name, MANY.slice(0, 5)]);
  log.reopen(null);
  settle(log);
  expect(log.records(0, 10)).toEqual([MANY[9]]);
  expect(() => log.remove(`../${name}`)).toThrow(/no recording/);
});

test('clearing starts another recording, however soon, and keeps the old one', () => {
  const log = logWith([]);
  for (const each of MANY.slice(0, 20)) {
    log.clear();
    log.add(each);
  }
  settle(log);
  expect([log.state.problem, log.records(0, 10), log.recordings().length]).toEqual([null, [MANY[19]], 19]);
});

test('a recording that is cut off anywhere in its last line gives every whole packet', () => {
  const whole = headerLine(0) + MANY.slice(0, 3).map(packetLine).join('');
  for (let cut = 0; cut <= packetLine(MANY[2]).length; cut++) {
    const log = reopened(whole.slice(0, whole.length - cut));
    const count = cut <= 1 ? 3 : 2;
    expect([log.state.count, log.records(0, 10)]).toEqual([count, MANY.slice(0, count)]);
  }
});

test('damaged lines are counted and passed over, and other files refused', () => {
  const lines = [headerLine(0), packetLine(MANY[0]), '\0\0\0\n', '[1,"A",1,"rx","F"]\n', packetLine(MANY[1])];
  const log = reopened(lines.join(''));
  expect([log.state.damaged, log.records(0, 10)]).toEqual([2, MANY.slice(0, 2)]);
  expect(() => reopened(Buffer.from(`\ufeff${lines[0]}`, 'utf16le'))).toThrow(/UTF-16/);
  expect(reopened(`\ufeff${lines.join('').replaceAll('\n', '\r\n')}`).records(0, 10)).toEqual(
    MANY.slice(0, 2),
  );
  expect(() => reopened('')).toThrow(/not a recording/);
  expect(() => reopened(headerLine(0).replace('"version":1', '"version":2'))).toThrow(/newer release/);
});

test('a folder that cannot be written is reported', () => {
  const log = new PacketLog(storeIn(scratch()('in the way', '')));
  log.add(MANY[0]);
  log.flush();
  expect(log.state.problem).toMatch(/not being recorded/);
});

test('an export in pieces is the whole recording', () => {
  const log = reopened(exported(logWith(MANY), 'rf04log').toString());
  expect([log.state.count, log.records(11_999, 1)]).toEqual([12_000, MANY.slice(-1)]);
});

test('no CSV cell can start a formula', () => {
  const texts = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1', 'a,=1', 'a;=1', 'a"b', '\r\n=1'];
  const log = logWith(texts.map((text) => packet(2, { payload: hexOf(text) })));
  const [heading, ...lines] = exported(log, 'csv').toString().split('\r\n');
  const cells = ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", '"a,=1"', "a;'=1", '"a""b"', '..=1'];
  expect(heading).toMatch(/^Seconds,Board,.*,Hex,Text$/);
  expect(lines).toEqual([
    ...texts.map(
      (text, index) => `0.25,B,true,rx,${text.length},-60.5,4,-1587,false,0x${hexOf(text)},${cells[index]}`,
    ),
    '',
  ]);
});

test.skipIf(spawnSync('tshark', ['--version']).error)('tshark reads the pcapng export back', () => {
  const packets = [
    packet(0),
    packet(1),
    packet(2),
    packet(5, { payload: 'AB'.repeat(450), emulated: false }),
  ];
  const log = reopened(headerLine(Date.UTC(2024, 0, 1)) + packets.map(packetLine).join(''));
  const path = scratch()('log.pcapng', exported(log, 'pcapng'));
  const fields = [
    'time_epoch',
    'interface_name',
    'len',
    'packet_flags_direction',
    'packet_flags_crc_error',
    'comment',
  ];
  const args = [
    '-r',
    path,
    '-T',
    'fields',
    ...fields.flatMap((field) => ['-e', `frame.${field}`]),
    '-e',
    'data.data',
  ];
  const rows = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' })
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'))
    .map(([time, name, length, direction, crc, comment, data]) => [
      Number(time) - 1_704_067_200,
      name,
      Number(length),
      Number(direction),
      /1|true/i.test(crc),
      comment,
      data.toUpperCase(),
    ]);
  const comment = expect.stringMatching(/^RSSI .60.5 dBm, LQI 4$/);
  expect(rows).toEqual([
    [0, 'A (emulated)', 9, 2, false, '', packets[0].payload],
    [0.125, 'A air (emulated)', 9, 2, false, '', packets[1].payload],
    [0.25, 'B (emulated)', 9, 1, true, comment, packets[2].payload],
    [0.625, 'B', 450, 1, false, comment, packets[3].payload],
  ]);
});
