import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { factoryLikeFlash } from '../support/images';
import {
  button,
  choose,
  chooseFile,
  enter,
  expectText,
  launch,
  openTab,
  pick,
  saved,
  screenshot,
  textbox,
} from './app';
import { foreignBackup } from './samples';

const json = (buffer) => ({ name: 'run.json', mimeType: 'application/json', buffer });

test('a sweep over path loss finds the 1 % point, and its saved run is laid over it', async () => {
  const { app, page } = await launch();
  await page.evaluate(() => window.rf04.setSpeed({ speed: 'max' }));
  const sweep = await openTab(page, 'Sweep');
  await button(sweep, 'Start sweep').click();
  await button(sweep, 'Stop').waitFor();
  await button(sweep, 'Start sweep').waitFor();
  // The CC1101 datasheet, table 7: -104 dBm at 868 MHz and 38.4 kBaud.
  await expectText(sweep, /1 % PER at .* The datasheet gives -104 dBm/);
  const file = await saved(app, () => pick(sweep, 'Export', 'Everything (JSON)'));
  const run = JSON.parse(file.toString());
  expect(Math.abs(run.onePercent.levelDbm + 104)).toBeLessThan(2);
  expect((await saved(app, () => pick(sweep, 'Export', 'Report (HTML)'))).toString()).toContain(
    'Emulated boards',
  );

  await openTab(page, 'History');
  await chooseFile(page, button(sweep, 'Open a saved run'), json(Buffer.from('{}')));
  await expectText(page.getByRole('alert'), /run\.json/);
  // As an earlier release saved it, and 3 dB worse.
  const points = run.points.map((point) => ({ ...point, value: point.value - 3 }));
  const other = { ...run, name: '<b>other</b>', points, onePercent: null, conditions: undefined };
  await chooseFile(page, button(sweep, 'Open a saved run'), json(Buffer.from(JSON.stringify(other))));
  await expectText(sweep, /<b>other<\/b>.*not recorded/);
  await openTab(page, 'History');
  for (const box of await sweep.getByRole('checkbox').all()) await box.check();
  await expectText(sweep, /loses fewer packets at 10\d to 107 dB\. The difference is significant/);
  await expectText(sweep.getByRole('application'), /path loss \(emulated\).*<b>other<\/b>/);
  const csv = String(await saved(app, () => pick(sweep, 'Save the plot', 'Points (CSV)')));
  expect(
    csv
      .trim()
      .split('\n')
      .map((line) => parseInt(line))
      .slice(1),
  ).toEqual(Array.from({ length: 14 }, (_, at) => run.points[0].value - 3 + at));
  await screenshot(page, 'sweep');
});

test('a test between boards on different frequencies says why nothing arrives', async () => {
  const { page } = await launch();
  const radio = await openTab(page, 'Radio');
  await button(radio, 'Write to A').click();
  await expectText(radio, 'Written to A');
  await button(page, 'Board B').click();
  await enter(textbox(radio, 'Frequency'), '915');
  await button(radio, 'Write to B').click();
  await expectText(radio, 'Written to B');

  const per = await openTab(page, 'PER');
  await choose(per, 'Settings', 'Their own');
  await button(per, 'Start PER test').click();
  await expectText(per, /Finished Export 100 %.*Why no packets\?.*(frequenc|MHz).*Lost 100/);
  await screenshot(page, 'diagnosis');
});

test('a scan finds a carrier on its channel, at the power less the path loss', async () => {
  const { app, page } = await launch();
  const radio = await openTab(page, 'Radio');
  await enter(textbox(radio, 'Frequency'), '868');
  await enter(textbox(radio, 'Channel'), '10');
  const spectrum = await openTab(page, 'Spectrum');
  await button(spectrum, 'Start transmitting').click();
  await button(spectrum, 'Start measuring').click();
  await expectText(spectrum, /Strongest -(59|60|61)(\.5)? dBm At (869\.99|870\.0[01])/);
  await button(spectrum, 'Stop measuring').click();
  await enter(textbox(spectrum, 'Centre'), '871');
  await enter(textbox(spectrum, 'Span'), '4');
  await expectText(spectrum, 'was 2 MHz around 869.999 MHz; is now 4 MHz around 871 MHz');
  await button(spectrum, 'Start measuring').click();
  await enter(textbox(spectrum, 'Centre'), '915');
  await expectText(spectrum, /Measuring.* At 91\d.*Range 4 MHz around 915 MHz/);
  await enter(textbox(spectrum, 'Centre'), '871');
  await expectText(spectrum, /Measuring.* At (869\.9[7-9]|870\.0[0-2])/);
  await button(spectrum, 'Stop measuring').click();
  const plot = spectrum.locator('.u-over');
  const { width } = (await plot.boundingBox())!;
  await plot.click({ position: { x: width * 0.75, y: 40 } });
  await expectText(spectrum, /M1 (871\.9|872\.0)\d+ MHz, -1\d\d/);
  await plot.click({ position: { x: width / 4, y: 40 } });
  await expectText(page.getByRole('banner'), /(869\.9[7-9]|870(\.0[0-2])?)\d* MHz/);
  await expectText(spectrum, 'The editor is now tuned to');
  await screenshot(page, 'scan');
  await button(spectrum, 'Undo that').click();
  const png = await saved(app, () => pick(spectrum, 'Save the plot', 'Picture (PNG)'));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) > width]).toEqual(['PNG', true]);
  await choose(spectrum, 'Show', 'RSSI over time');
  await button(spectrum, 'Start measuring').click();
  await expectText(spectrum, /Now -(59|60|61)/);
  await button(spectrum, 'Stop transmitting').click();
  await expectText(spectrum, /Now -(9\d|1\d\d)/);
  await screenshot(page, 'rssi');
});

test('packets are recorded as they go, and reopen after a crash', async () => {
  const first = await launch();
  const packets = await openTab(first.page, 'Packets');
  await enter(textbox(packets, 'Text'), '=1+1 <b>hi</b>');
  await enter(textbox(packets, 'Packets'), '30');
  await button(packets, 'Start receiving').click();
  await expectText(packets, 'Received 0');
  await button(packets, 'Start sending').click();
  await expectText(packets, /Sent 30 .*Received 30 CRC errors 0/);
  await expectText(first.page.getByRole('region', { name: 'Logs' }), '30 packets');
  await screenshot(first.page, 'packets');
  first.app.process().kill('SIGKILL');

  const { app, page } = await launch(first.profile);
  const logs = page.getByRole('region', { name: 'Logs' });
  await pick(logs, 'Recording: Live', /automatic/);
  await expectText(logs, '30 packets');
  await choose(logs, 'Kind of packet', 'Received');
  await expectText(logs, '30 packets');
  await button(logs, 'Enlarge the logs').click();
  await logs.getByRole('row').nth(3).click();
  await expectText(logs.getByRole('region', { name: 'Parts of the packet' }), /16 bytes.*3D 31 2B 31.*=1\+1/);
  await screenshot(page, 'recording');

  const csv = (await saved(app, () => pick(logs, 'Export the log', 'CSV'))).toString();
  expect(csv.trim().split('\n')).toHaveLength(31);
  await logs.getByRole('searchbox').fill('00 1D 3D');
  await expectText(logs, ' 1 packet ');

  const buffer = await saved(app, () => pick(logs, 'Export the log', 'Recording'));
  await logs.getByRole('searchbox').fill('');
  await expectText(logs, '30 packets');
  await logs.getByRole('button', { name: /^Recording/ }).click();
  await chooseFile(page, page.getByRole('menuitem', { name: 'Open a file…' }), {
    name: 'one.rf04log',
    mimeType: 'text/plain',
    buffer,
  });
  await expectText(logs, / 1 packet .*00 1D 3D/);
});

test('on factory firmware a test and the packets tab work through the host engine, which says its limits', async () => {
  const profile = mkdtempSync(join(tmpdir(), 'rf04-profile-'));
  foreignBackup(profile, factoryLikeFlash());
  const { page } = await launch(profile);
  const firmware = await openTab(page, 'Firmware');
  await firmware.getByRole('tab', { name: 'Backups' }).click();
  await button(firmware, 'Boot as an emulated board').click();
  await expectText(button(page, 'Board C'), 'factory firmware');

  const per = await openTab(page, 'PER');
  await expectText(page.locator('body'), /runs TI's factory firmware.*FIFO.*inferred/);
  await choose(per, 'Receiver', 'C CC1101 (emu)');
  await button(per, 'Start PER test').click();
  await expectText(per, /A to C.*Finished Export 0 %.*Received 100.*host engine/);
  await screenshot(page, 'host-engine');

  const packets = await openTab(page, 'Packets');
  await choose(packets, 'Receiver', 'C CC1101 (emu)');
  await button(packets, 'Start receiving').click();
  await button(packets, 'Start sending').click();
  await expectText(packets, /Received [1-9]/);
  await button(packets, 'Stop receiving').click();
  await button(packets, 'Start receiving').waitFor();
});
