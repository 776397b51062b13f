import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { range } from '../core/numbers';
import { usualConfig } from '../core/radio/presets';
import { scratch } from './support/cli';
import { serve } from './support/serve';

const SAMPLES = join(__dirname, 'samples/data-v1');
const PATIENCE = { timeout: 30_000 };
const edit = (name: string) => ({ name, config: usualConfig('CC2500'), asked: { rateBaud: 2400 } });

async function start(folder: string, launcher?: string[]) {
  const server = await serve(folder, launcher);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

function sampleFolder() {
  const file = scratch();
  cpSync(SAMPLES, file(''), { recursive: true });
  return file;
}

test('a data folder of format version 1 opens whole', async () => {
  const { call, settled } = await start(sampleFolder()(''));
  expect(await settled()).toMatchObject([
    { id: 'A', chip: 'CC1101', firmware: { kind: 'studio' }, flaws: { crystalErrorPpm: 12, errata: true } },
    { id: 'C', chip: 'CC2500', firmware: { kind: 'other', id: 0x1234 } },
  ]);
  expect((await call('getState')).value.air).toMatchObject({ pathLossDb: 85, noiseDb: 3 });
  expect((await call('getDesk')).value).toMatchObject({
    edit: { name: 'Doorbell', config: { chip: 'CC2500' }, asked: { rateBaud: 2400 } },
    preferences: { tab: 'PER' },
    lastTest: { points: [{ result: { sent: 5 } }] },
    sweeps: [{ name: 'Two channels', variable: 'channel' }],
  });
  expect((await call('getNotices')).value).toEqual([]);
});

test('edits, results, boards and their flash survive a kill; what was removed stays away', async () => {
  const file = sampleFolder();
  const first = await start(file(''));
  await first.settled();
  await first.call('addBoard', { chip: 'CC1101' });
  await first.call('removeBoard', { board: 'C' });
  await first.call('runPerTest', {
    sender: 'A',
    receiver: 'B',
    config: usualConfig('CC1101'),
    packets: 7,
    length: 8,
  });
  await first.call('loadFirmware', { board: 'B', image: { bundled: 'joystick' } });
  await first.call('dropRun', { name: 'Two channels' });
  await first.call('changeAir', { pathLossDb: 99 });
  await first.call('keepEdit', edit('Unsaved'));
  const saved = () => ['air.json', 'editor.json'].map((name) => readFileSync(file(name), 'utf8')).join();
  await expect.poll(saved, PATIENCE).toMatch(/99.*Unsaved/s);
  const before = await first.settled();
  await first.stop('SIGKILL');

  const second = await start(file(''));
  expect((await second.settled()).map(({ id, firmware }) => [id, firmware])).toEqual(
    before.map(({ id, firmware }) => [id, firmware]),
  );
  expect(before.map(({ id, firmware }) => `${id} ${firmware.kind}`)).toEqual(['A studio', 'B other']);
  expect((await second.call('getDesk')).value).toMatchObject({
    edit: edit('Unsaved'),
    lastTest: { packets: 7 },
    sweeps: [],
  });
});

test('a damaged file moves aside and a newer one stays; both are reported, and the rest opens', async () => {
  const file = sampleFolder();
  const read = (name: string) => readFileSync(file(name), 'utf8');
  const newer = read('editor.json').replace('"version": 1', '"version": 2');
  const cutShort = read('boards/C.json').slice(0, 3000);
  file('editor.json', newer);
  file('boards/C.json', cutShort);
  utimesSync(file('preferences.json.123.tmp', '{'), 0, 0);
  const { call, settled, stop } = await start(file(''));
  expect(await settled()).toMatchObject([
    { flaws: { errata: true } },
    { id: 'C', firmware: { kind: 'studio' } },
  ]);
  expect((await call('getDesk')).value).toMatchObject({ edit: null, preferences: { tab: 'PER' } });
  expect((await call('getNotices')).value).toEqual([
    expect.stringMatching(/editor\.json.*newer release.*not being saved/),
    expect.stringMatching(/C\.json.*kept as C\.json\.damaged/),
  ]);
  await call('keepEdit', edit('Later'));
  await stop();
  expect(read('editor.json')).toBe(newer);
  expect(read(`boards/${readdirSync(file('boards')).find((name) => name.includes('damaged'))}`)).toBe(
    cutShort,
  );
  expect(existsSync(file('preferences.json.123.tmp'))).toBe(false);
});

test.skipIf(process.platform === 'win32')(
  'a save that does not fit is reported, and leaves what was there',
  async () => {
    const file = sampleFolder();
    // No file may grow past one block, as on a disk that is full.
    const { call, settled, stop } = await start(file(''), ['sh', '-c', 'ulimit -f 1; exec "$@"', 'sh']);
    await settled();
    await call('keepEdit', edit('x'.repeat(5000)));
    expect((await call('loadFirmware', { board: 'A', image: { bundled: 'joystick' } })).value.verified).toBe(
      true,
    );
    await expect
      .poll(async () => (await call('getNotices')).value.join(), PATIENCE)
      .toMatch(/editor\.json cannot be written.*A\.json cannot be written/);
    await stop();
    for (const name of ['editor.json', 'boards/A.json'])
      expect(readFileSync(file(name))).toEqual(readFileSync(join(SAMPLES, name)));
    expect(readdirSync(file(''), { recursive: true }).filter((name) => /\.tmp$/.test(String(name)))).toEqual(
      [],
    );
  },
);

test('a data folder that cannot be made costs nothing but the saving', async () => {
  const file = scratch();
  mkdirSync(file('real'));
  const { call, settled } = await start(join(file('real/plain file', ''), 'data'));
  expect(await settled()).toHaveLength(2);
  for (const index of range(3)) await call('keepPreference', { key: 'count', value: index });
  await expect
    .poll(async () => (await call('getNotices')).value.join(), PATIENCE)
    .toMatch(/cannot be written/);
  expect((await call('getDesk')).value.preferences).toEqual({ count: 2 });
});
