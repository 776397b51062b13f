import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { differences } from '../../core/radio/compare';
import { MARC } from '../../core/radio/field-choices';
import { calculate } from '../../core/radio/parameters';
import { radioOf } from '../../main/boards/radio';
import { Emulation } from '../../main/emulation/emulation';
import { runSelftest } from '../../main/jobs/selftest/selftest';
import { rf04, scratch } from '../support/cli';
import { factoryLikeFlash } from '../support/images';
import { sample } from '../support/precious';

const withOutcome = ({ checks }, wanted) =>
  checks.filter(({ outcome }) => outcome === wanted).map(({ id }) => id);
const OF_TI = ['usb-identify', 'usb-page-read', 'usb-spi-read', 'usb-spi-write'];

/** On a board whose name would give its owner away, and whose radio has the owner's settings. */
async function selftest({ chip = 'CC1101', flash, prepare = () => {}, ...request }) {
  const emulation = new Emulation();
  const { hardware, driver } = emulation.add({ name: 'usb-alice', chip }, flash);
  const own = calculate(chip, { channel: 7, fields: { 'SYNC[15:8]': 0x77 } });
  const states = new Set();
  return emulation.during(async () => {
    await prepare(hardware, emulation.world);
    await driver.connect();
    if (!hardware.flaws.noModule) await (await radioOf(driver)).write(own);
    hardware.radio.attachProbe((_, signal, value) => signal === 'state' && states.add(value));
    const { report } = await runSelftest(driver, request);
    expect(JSON.stringify(report)).not.toMatch(/alice/);
    return { report, changed: differences(own, hardware.radio.settings), sent: states.has(MARC.TX) };
  });
}

test('it puts the radio back, and does not transmit', async () => {
  const { report, changed, sent } = await selftest({});
  expect([report.ok, withOutcome(report, 'untested'), changed, sent]).toEqual([
    true,
    [...OF_TI, 'sending'],
    [],
    false,
  ]);
  const earlier = JSON.parse(String(sample('selftest-v1.json')));
  expect(Object.keys(report)).toEqual(expect.arrayContaining(Object.keys(earlier)));
  expect(report.checks.map(({ id }) => id)).toEqual(
    expect.arrayContaining(earlier.checks.map(({ id }) => id)),
  );
});

test("on factory firmware it tries TI's requests, and transmits when asked", async () => {
  const { report, changed, sent } = await selftest({
    flash: factoryLikeFlash(),
    transmit: true,
    frequencyHz: 433.92e6,
  });
  expect(withOutcome(report, 'held')).toEqual(expect.arrayContaining([...OF_TI, 'sending']));
  expect([report.transmitted, changed, sent]).toEqual([true, [], true]);
});

test("our own bootloader confirms nothing about TI's, and a port that is not there gives no report", async () => {
  const path = scratch()('report.json');
  await rf04('selftest', '--emulate', '--flash', 'link1', '-o', path);
  const earlier = readFileSync(path, 'utf8');
  expect(withOutcome(JSON.parse(earlier), 'held')).toEqual([]);
  expect(await rf04('selftest', '--board', `${path}.tty`, '-o', path)).toMatchObject({ status: 2 });
  expect(readFileSync(path, 'utf8')).toBe(earlier);
});

test.each(['CC1150', 'CC2500'])('it suits a %s', async (chip) => {
  const { report, changed } = await selftest({ chip });
  expect([withOutcome(report, 'failed'), changed]).toEqual([[], []]);
});

test('what does not hold fails, and an empty socket is no all-clear', async () => {
  const interferer = { frequencyHz: 868.3e6, bandwidthHz: 100e3, powerDbm: -50 };
  const jammed = await selftest({ prepare: (_, { air }) => air.change({ interferer }) });
  expect([jammed.report.ok, withOutcome(jammed.report, 'failed')]).toEqual([
    false,
    expect.arrayContaining(['noise-floor']),
  ]);
  const { report } = await selftest({ prepare: (hardware) => hardware.setFlaws({ noModule: true }) });
  expect([report.ok, report.condition, withOutcome(report, 'held')]).toEqual([false, 'no-radio', []]);
});

test('the command tests an Arduino and writes its report, and wants a frequency before it transmits', async () => {
  const path = scratch()('report.json');
  const { status, stdout } = await rf04('selftest', '--emulate', '--emulated-board', 'arduino', '-o', path);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/0 failed.*says nothing about hardware/)]);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
    board: 'arduino',
    ok: true,
    transmitted: false,
  });
  expect(await rf04('selftest', '--emulate', '--transmit', '-o', path)).toMatchObject({ status: 2 });
});
