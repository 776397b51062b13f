import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseBackup } from '../../core/firmware/backup';
import { readRun } from '../../core/per/run-file';
import { CRYSTALS } from '../../main/storage/crystal-errors';
import { PORTS } from '../../main/app/chosen-ports';
import { BOARD } from '../../main/storage/kept-board';
import { preciousKind } from '../../main/storage/precious';
import { Recording } from '../../main/log/recording';

const sample = (name: string) => join(__dirname, '../samples', name);

test('a result of format version 1 opens', () => {
  const text = readFileSync(sample('run-v1.json'), 'utf8');
  expect(readRun(text)).toEqual(JSON.parse(text));
  expect(readRun(text)).toMatchObject({ version: 1, variable: 'pathLoss', settings: { chip: 'CC1101' } });
  expect(() => readRun(text.replace('"version": 1', '"version": 2'))).toThrow(/newer release/);
  expect(() => readRun(text.replace('"lost"', '"gone"'))).toThrow(/points.0.result.lost/);
  expect(() => readRun(text.slice(0, 500))).toThrow(/JSON/);
  expect(() => readRun(readFileSync(sample('settings-v1.json'), 'utf8'))).toThrow(/format/);
});

test('a recording of format version 1 opens', () => {
  const recording = Recording.open(sample('recording-v1.rf04log'));
  const { packets, damaged } = recording.read(recording.start);
  recording.close();
  const sent = {
    board: 'A',
    emulated: true,
    payload: '00004869',
    crcOk: null,
    rssiDbm: null,
    lqi: null,
    offsetHz: null,
  };
  const heard = { direction: 'rx', crcOk: true, rssiDbm: -60, lqi: 2, offsetHz: 0 };
  expect([recording.startedMs, damaged]).toEqual([Date.UTC(2024, 0, 1), 0]);
  expect(packets).toEqual([
    { ...sent, seconds: 1.25, direction: 'air' },
    { ...sent, seconds: 1.2506, direction: 'tx' },
    { ...sent, ...heard, seconds: 1.2507, board: 'B' },
    {
      seconds: 2.5,
      board: 'usb-1-2',
      emulated: false,
      direction: 'rx',
      payload: '0001C8E9',
      crcOk: false,
      rssiDbm: -104.5,
      lqi: 47,
      offsetHz: -3174,
    },
  ]);
});

test('a backup of format version 1 opens', () => {
  const { flash, ...details } = parseBackup(readFileSync(sample('backup-v1.rf04backup'), 'utf8'));
  expect(details).toMatchObject({ board: 'A', emulated: true, probed: true, firmware: { kind: 'other' } });
  expect([flash.length, ...flash.subarray(0x846, 0x849)]).toEqual([0x3e00, 0xe1, 0x8c, 0x64]);
});

test("an Arduino's backup, an emulated Arduino and the chosen ports of format version 1 open", () => {
  const text = (name: string) => readFileSync(sample(name), 'utf8');
  const { flash, firmware } = parseBackup(text('arduino-backup-v1.rf04backup'));
  expect([flash.length, flash[0], flash[1], firmware.kind]).toEqual([0x8000, 0x0c, 0x94, 'other']);
  expect(preciousKind(sample('arduino-backup-v1.rf04backup'))).toBe('backup');
  const { arduino, chip } = BOARD.parse(text('arduino-v1.json'));
  expect([chip, arduino.eeprom[1], arduino]).toMatchObject([
    'CC1101',
    0x43,
    { clockHz: 8e6, wiring: { gdo0: 3, gdo2: null } },
  ]);
  expect(CRYSTALS.parse(text('crystals-v1.json')).boards).toEqual([
    { board: '/dev/ttyUSB0', errorPpm: -42.5 },
  ]);
  expect(PORTS.parse(text('ports-v1.json')).ports).toEqual([
    { path: '/dev/ttyUSB0', usbId: '1a86:7523', serialNumber: null },
  ]);
});
