import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { range } from '../../core/common/numbers';
import { parseStored } from '../../core/files/stored';
import { MAX_FILE_BYTES } from '../../core/files/text';
import { FileSaver } from '../../main/electron/file-saver';
import { pathsIn, readHandedFile } from '../../main/electron/handed-files';
import { isPermitted } from '../../main/electron/permissions';
import { RecentFiles } from '../../main/electron/recent-files';
import { boundsOn, WINDOW_FORMAT } from '../../main/electron/window-place';
import { DataFolder } from '../../main/storage/data-folder';
import { scratch } from '../support/cli';

const sample = (name: string) => readFileSync(join(__dirname, '../samples', name), 'utf8');

test('a window position of format version 1 opens, and is used only where a screen shows it', () => {
  const { maximized, ...bounds } = parseStored(WINDOW_FORMAT, sample('window-v1.json'));
  expect([maximized, bounds]).toEqual([false, { x: 120, y: 80, width: 1400, height: 900 }]);
  const screen = { x: 0, y: 0, width: 1920, height: 1080 };
  expect(boundsOn([screen], bounds)).toEqual(bounds);
  expect(boundsOn([screen], { ...bounds, y: -300 })).toBeNull();
  const beside = { ...bounds, x: 2000 };
  expect(boundsOn([screen], beside)).toBeNull();
  expect(boundsOn([screen, { ...screen, x: 1920 }], beside)).toEqual(beside);
});

test('recent files of format version 1 open, and the ten newest are kept, each once', () => {
  const file = scratch();
  file('recent-files.json', sample('recent-files-v1.json'));
  const report = vi.fn();
  const reopen = () => new RecentFiles(new DataFolder(file('.'), report), () => {});
  const recent = reopen();
  expect(recent.paths).toEqual(['/home/user/radio/R&D.json', 'C:\\Radio\\link.srfs1101']);
  for (const index of [...range(12), 5]) recent.add(`/${index}`);
  recent.remove('/11');
  expect(reopen().paths).toEqual([5, 10, 9, 8, 7, 6, 4, 3, 2].map((index) => `/${index}`));
  expect(report).not.toHaveBeenCalled();
});

test('files are told from switches and the program, in any order', () => {
  const url = pathToFileURL(resolve('/data/my log.rf04log')).href;
  const expected = [resolve('/work/a.hex'), resolve('/data/my log.rf04log')];
  expect(pathsIn(['app', '--flag', 'a.hex', '-psn_0_1', url], '/work', 1)).toEqual(expected);
  expect(pathsIn(['electron', '--flag', '.', 'a.hex', url], '/work', 2)).toEqual(expected);
});

test('a file that cannot be handed over says why', async () => {
  const file = scratch();
  const client = {
    call: async () => ({ failure: { kind: 'input', message: 'Refused.', remedy: 'Retry.' } }),
  };
  const cases = [
    [file('gone.hex'), /gone.hex: There is no such file/],
    [file('gone.rf04log'), /gone.rf04log cannot be read/],
    [file('huge.hex', new Uint8Array(MAX_FILE_BYTES + 1)), /larger than 8 MB/],
    [file('empty.rf04log', ''), /is empty/],
    [file('other.rf04log', 'text'), /other.rf04log: Refused/],
  ];
  if (process.platform !== 'win32') {
    execFileSync('mkfifo', [file('pipe')]);
    cases.push([file('pipe'), /device or a pipe/]);
  }
  for (const [path, message] of cases)
    expect(await readHandedFile(path, client)).toEqual({
      failure: { kind: 'input', message: expect.stringMatching(message), remedy: expect.any(String) },
    });
});

test('the one permission is to read a picked file', () => {
  expect(isPermitted('fileSystem', { fileAccessType: 'readable', isDirectory: false })).toBe(true);
  expect(isPermitted('fileSystem', { fileAccessType: 'readable', isDirectory: true })).toBe(false);
  expect(isPermitted('fileSystem', { fileAccessType: 'writable', isDirectory: false })).toBe(false);
  expect(isPermitted('usb', {})).toBe(false);
});

test('a save replaces the file only when it is finished, and an abandoned one leaves nothing behind', async () => {
  const file = scratch();
  const path = file('log.csv', 'old');
  const saver = new FileSaver(async () => path);
  const begin = async () => {
    const { value: id } = await saver.handle({ step: 'begin', name: 'log.csv' });
    for (const piece of ['µ', '', new Uint8Array([65])])
      expect(await saver.handle({ step: 'write', id, piece })).toEqual({ value: null });
    return id;
  };
  const folder = () => [readdirSync(file('.')), readFileSync(path, 'utf8')];

  await saver.handle({ step: 'abandon', id: await begin() });
  const id = await begin();
  await saver.abandonAll();
  expect(await saver.handle({ step: 'finish', id })).toHaveProperty('failure');
  const asking = saver.handle({ step: 'begin', name: 'log.csv' });
  await saver.abandonAll();
  expect(await asking).toEqual({ value: null });
  expect(folder()).toEqual([['log.csv'], 'old']);

  await saver.handle({ step: 'finish', id: await begin() });
  expect(folder()).toEqual([['log.csv'], 'µA']);
});

test('the page can suggest a name, but no place', async () => {
  const choosePath = vi.fn(async () => null);
  const saver = new FileSaver(choosePath);
  expect(await saver.handle({ step: 'begin', name: 'a', path: 'b' })).toHaveProperty('failure');
  await saver.handle({ step: 'begin', name: 'C:\\a/../b.json' });
  expect(choosePath.mock.calls).toEqual([['C--a-..-b.json']]);
});

test.runIf(process.platform === 'linux')('a disk that fills up ends the save with its cause', async () => {
  const saver = new FileSaver(async () => '/dev/full');
  const { value: id } = await saver.handle({ step: 'begin', name: 'a' });
  const replies = [];
  for (const piece of 'abcdef') replies.push(await saver.handle({ step: 'write', id, piece }));
  replies.push(await saver.handle({ step: 'finish', id }));
  for (const reply of replies.slice(-2)) expect(reply.failure.message).toMatch(/no space left/);
});
