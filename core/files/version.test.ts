import { expect, test } from 'vitest';
import { at } from '../../tests/support/images';
import { parseBackup } from '../firmware/backup';
import { keptBits } from '../firmware/settings-block';
import { readHeader } from '../log/recording-format';
import { readRun } from '../per/run-file';
import { parseScenario } from '../scenario/scenario';
import { readSettingsJson } from '../settings/settings-json';
import { NewerFormatError } from './version';

const newer = (format: string) => JSON.stringify({ format, version: 2, startedMs: 0 });
const block = (version: number) =>
  new Map(at(0x900, [...Buffer.from('RF04SET'), version, ...Array(200).fill(0)]));

test.each([
  ['settings file', () => readSettingsJson(newer('rf04-settings'))],
  ['scenario', () => parseScenario('version: 2')],
  ['result', () => readRun(newer('rf04-run'))],
  ['recording', () => readHeader(newer('rf04-recording'))],
  ['backup', () => parseBackup(newer('rf04-backup'))],
  ["image's settings block", () => keptBits(block(2))],
])('a newer %s is refused in the same words', (noun, read) => {
  expect(read).toThrow(NewerFormatError);
  expect(read).toThrow(`This ${noun} has format version 2, from a newer release.`);
});

test('a settings block of version 0 is refused too', () => {
  expect(() => keptBits(block(0))).toThrow('damaged');
});
