import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../../core/common/numbers';
import { scratch } from '../../tests/support/cli';
import { sample } from '../../tests/support/precious';
import { DataFolder } from '../storage/data-folder';
import { PacketLog } from './packet-log';
import { RecordingStore } from './recording-store';

const LIMIT = 1e6;
const PACKET = { board: 'A', emulated: true, direction: 'tx', payload: 'AB'.repeat(450) } as const;

function open(file = scratch(), shutOut = false) {
  const notices: string[] = [];
  const log = new PacketLog(
    new RecordingStore(new DataFolder(file(''), (text) => notices.push(text), shutOut)),
  );
  onTestFinished(() => log.clear());
  let seconds = 0;
  /** About 100 kB each time. */
  const record = (times: number) =>
    range(times).forEach(() => {
      range(100).forEach(() => log.add({ ...PACKET, seconds: seconds++ }));
      log.flush();
    });
  const sizes = () =>
    readdirSync(file('recordings')).map((name) => statSync(file(`recordings/${name}`)).size);
  return { log, record, file, notices, used: () => sizes().reduce((sum, size) => sum + size) };
}

test('one endless recording stays within the limit, and loses its oldest packets', () => {
  const { log, record, used } = open();
  log.setLimit(LIMIT);
  record(40);
  expect(used()).toBeLessThanOrEqual(LIMIT);
  expect(used()).toBeGreaterThan(0.6 * LIMIT);
  expect(log.state.space).toEqual({ usedBytes: used(), automaticBytes: used(), limitBytes: LIMIT });
  log.clear();
  const left = log
    .recordings()
    .reverse()
    .flatMap(({ name }) => {
      log.reopen(name);
      while (log.state.searching) log.flush();
      return log.records(0, 10_000).map(({ seconds }) => seconds);
    });
  expect(left).toEqual(range(4000).slice(-left.length));
});

test('what was kept, named, imported, or made by an earlier release is never removed, nor is the open one', () => {
  const file = scratch();
  mkdirSync(file('recordings'));
  const earlier = '2020-01-01 10.00.00.000.rf04log';
  file(`recordings/${earlier}`, sample('recording-v1.rf04log'));
  const { log, record } = open(file);
  const another = () => {
    record(4);
    const { name } = log.state.live!;
    log.clear();
    return name;
  };
  const [kept, named] = [log.keep(another(), ''), log.keep(another(), 'Door bell')];
  const renamed = another();
  const imported = log.importPiece(null, readFileSync(file(`recordings/${renamed}`)));
  renameSync(file(`recordings/${renamed}`), file('recordings/mine.rf04log'));
  const [doomed, shown] = [another(), another()];
  record(1);
  const keptLive = log.keep(log.state.live!.name, 'live');
  log.clear();
  log.reopen(shown);
  log.setLimit(LIMIT);
  record(30);
  const names = readdirSync(file('recordings'));
  expect(names).toEqual(
    expect.arrayContaining([earlier, kept, named, imported, 'mine.rf04log', shown, keptLive]),
  );
  expect(names).not.toContain(doomed);
  expect(named).toMatch(/ Door bell\.rf04log$/);
  expect(log.state.space.usedBytes).toBeGreaterThan(2 * LIMIT);
});

test('the limit is remembered, and a program without the folder holds only its own recordings to it', () => {
  const { log, record, file, used } = open();
  log.setLimit(LIMIT);
  record(9);
  log.clear();
  const [others, before] = [readdirSync(file('recordings')), used()];
  const second = open(file, true);
  second.record(30);
  expect(second.log.state.space.limitBytes).toBe(LIMIT);
  expect(readdirSync(file('recordings'))).toEqual(expect.arrayContaining(others));
  expect(used() - before).toBeLessThanOrEqual(LIMIT);
  expect(used() - before).toBeGreaterThan(0.6 * LIMIT);
});

test("another program's live recording is left alone for as long as its lock is renewed", () => {
  const file = scratch();
  const time = '2020-01-01 10.00.00.000';
  const name = `${time} automatic.rf04log`;
  for (const folder of ['recordings', 'live-recordings']) mkdirSync(file(folder));
  file(`recordings/${name}`, sample('recording-v1.rf04log'));
  const lock = file(`live-recordings/${time}.json`, sample('lock-v1.json'));
  const { log, record } = open(file);
  log.setLimit(LIMIT);
  record(20);
  expect(() => log.remove(name)).toThrow(/being written by the RF04 Studio window \(process 4242/);
  expect(() => log.keep(name, 'mine')).toThrow('being written');
  expect(readdirSync(file('recordings'))).toContain(name);
  utimesSync(lock, 0, 0);
  record(10);
  log.clear();
  expect(readdirSync(file('recordings'))).not.toContain(name);
  expect(readdirSync(file('live-recordings'))).toEqual([]);
});

test('a live recording that is deleted from outside is reported, and goes on in a new file', () => {
  const { log, record, file, notices, used } = open();
  record(1);
  const { name } = log.state.live!;
  rmSync(file(`recordings/${name}`));
  record(1);
  expect(notices).toEqual([expect.stringContaining(name)]);
  expect(used()).toBeGreaterThan(90_000);
});

test('an import whose file is deleted halfway fails', () => {
  const { log, file } = open();
  const name = log.importPiece(null, sample('recording-v1.rf04log'));
  rmSync(file(`recordings/${name}`));
  expect(() => log.importPiece(name, Buffer.from('more'))).toThrow('There is no recording');
});

test.each(['../out', 'a\\b', 'automatic', 'what?'])('a recording cannot be named %s', (title) => {
  const { log, record } = open();
  record(1);
  expect(() => log.keep(log.state.live!.name, title)).toThrow('cannot be named');
});
