/** After each kind of result, an input is changed, and the window must not go on saying what is no longer true. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli';
import {
  button,
  choose,
  chooseFile,
  enter,
  expectLcd,
  expectText,
  launch,
  menu,
  openDetails,
  openTab,
  panel,
  pick,
  saved,
  screenshot,
  textbox,
} from './app';
import { audit } from './audit';

const lacks = (scope, text) => expect.poll(() => scope.innerText()).not.toMatch(text);

test('a result says what has changed since, and the history compares, renames and goes back', async () => {
  const first = await launch();
  const { page } = first;
  await page.evaluate(() => window.rf04.setSpeed({ speed: 'max' }));
  await button(page, 'Test a link Count the packets that arrive').click();
  const per = page.getByRole('tabpanel', { name: 'PER' });
  await button(per, 'Start PER test').click();
  await expectText(
    per,
    /Finished.*Started today.*Sender A, emulated CC1101, studio.*Path loss 60 dB Impairments none/,
  );
  await lacks(per, /Changed since/);

  await enter(textbox(per, 'Path loss'), '107');
  await enter(textbox(per, 'Length'), '30');
  await enter(textbox(await openDetails(page, 'Emulated air'), 'Crystal error'), '3');
  await page.keyboard.press('Escape');
  await enter(textbox(await openTab(page, 'Radio'), 'Sync word'), '2DD4');
  await openTab(page, 'PER');
  await expectText(
    per,
    /Impaired by A: crystal \+3 ppm.*Changed since.*is now 100 packets of 30 bytes.*was 60 dB; is now 107 dB.*was none; is now A: crystal.*SYNC1 and SYNC0/,
  );
  await screenshot(page, 'outdated');
  await button(per, 'Run again').click();
  await expectText(per, /A to B \(2\) emulated Finished/);
  await lacks(per, /Changed since/);

  await openTab(page, 'History');
  await pick(per, 'More for PER test A to B', 'Rename…');
  await enter(textbox(page, 'Name'), 'PER test A to B (2)');
  await expectText(page.getByRole('dialog'), 'Another result is called');
  await enter(textbox(page, 'Name'), '<b>near</b>');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  for (const box of await per.getByRole('checkbox').all()) await box.check();
  await expectText(per, /0 % against .*is significant \(p < 0\.001.*Path loss 60 dB 107 dB.*SYNC1 0xD3 0x2D/);
  await audit(page, 'History');
  await screenshot(page, 'history');
  await pick(per, 'More for <b>near</b>', 'Go back to its settings');
  await expectText(per, /<b>near<\/b> emulated Finished/);
  await lacks(per, /Changed since|Impaired/);

  const plot = per.getByRole('application');
  await plot.press('End');
  await expectText(per, /seconds: 0\.\d+ .*RSSI, dBm -60 /);
  await plot.press('+');
  expect(await button(per, 'Show the whole plot').isDisabled()).toBe(false);
  const file = scratch();
  const report = file('near.json', await saved(first.app, () => pick(per, 'Export', 'Everything (JSON)')));
  await first.app.close();

  const { app, page: again } = await launch(first.profile);
  await chooseFile(again, button(again, 'Open settings or firmware'), report);
  await expectText(again.getByRole('tabpanel', { name: 'PER' }), '<b>near</b> (2)');
  await expectText(
    await openTab(again, 'History').then(() => again.getByRole('table', { name: 'History' })),
    /near<\/b> \(2\).*A to B \(2\).*near<\/b> CC1101/,
  );

  // Every way of opening a file feeds Open Recent.
  const dropped = file('dropped.json', readFileSync(join(__dirname, '../samples/settings-v1.json')));
  const session = await app.context().newCDPSession(again);
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 300,
      data: { items: [], files: [dropped], dragOperationsMask: 1 },
    });
  await expect.poll(() => menu(app, '&File', 'Open &Recent')).toEqual([dropped, report, '&Clear the List']);
});

test('counts, messages and errors go with their cause, and nothing is changed or ended without a word', async () => {
  const { page } = await launch();
  const packets = await openTab(page, 'Packets');
  await enter(textbox(packets, 'Packets'), '20');
  await enter(textbox(packets, 'Interval'), '5');
  await button(packets, 'Start receiving').click();
  await expectText(packets, 'Received 0');
  await button(packets, 'Start sending').click();
  await expectText(packets, /Sent 20 .*Received 20/);
  await button(packets, 'Stop receiving').click();
  await enter(textbox(packets, 'Path loss'), '70');
  await expectText(packets, /Received 20 .*was 60 dB; is now 70 dB/);
  const per = await openTab(page, 'PER');
  await enter(textbox(per, 'Packets'), '100000');
  await button(per, 'Start PER test').click();
  await button(per, 'Stop').click();
  await expectText(per, 'Stopped early');
  // 160 bits of payload in the 248 of a packet, at 38.4 kBaud.
  expect(Number(/Throughput\s+([\d.]+)/.exec(await per.innerText())[1])).toBeLessThan(24.8);
  await expectText(await openTab(page, 'Packets'), /Sent – .*Received –/);

  const sweep = await openTab(page, 'Sweep');
  await enter(textbox(sweep, 'Step'), '0');
  await button(sweep, 'Start sweep').click();
  await expectText(sweep, 'cannot go in steps of 0');
  await enter(textbox(sweep, 'Step'), '1');
  await lacks(sweep, /cannot go/);

  const radio = await openTab(page, 'Radio');
  await choose(radio, 'Preset', 'Wireless M-Bus, modes T and C');
  await expectText(radio, /AN067.*FREQ2 21 FREQ1 6B FREQ0 D0/);
  await choose(radio, 'Preset', '433 MHz, 38.4 kBaud GFSK');
  await choose(radio, 'Power', '+10 dBm');
  await choose(radio, 'Chip', 'CC2500');
  await expectText(radio, 'the frequency is now 2433 MHz and the power is now +1 dBm');
  await choose(radio, 'Chip', 'CC1101');
  await expectText(radio, /Carrier frequency 433\.91983 MHz.*Output power \+10 dBm/);
  await button(radio, 'Write to A').click();
  await expectText(radio, 'Written to A');
  await button(panel(page, 'A'), 'Reset').click();
  await lacks(radio, /Written to A/);
  await expectLcd(page, 'A', 'RF04 Studio S1: PER test');

  for (const [control, lcd] of [
    ['S1', 'Band < 868 MHz >'],
    ['Joystick down', 'Role < Master >'],
    ['Joystick right', 'Role < Slave >'],
    ['Joystick down', 'Slave ready S1 to start'],
    ['S1', 'Waiting for the master'],
  ]) {
    await button(panel(page, 'A'), control).click();
    await expectLcd(page, 'A', lcd);
  }
  await enter(textbox(radio, 'Crystal'), '27');
  await button(radio, 'Write to A').click();
  await expectText(page.getByRole('dialog'), 'board A waits as slave');
  await button(page, 'End it and go on').click();
  await expectText(button(page, 'Board A'), '27 MHz crystal');

  // With a 26 MHz crystal these registers would be at 417.8 MHz.
  await enter(textbox(await openTab(page, 'PER'), 'Packets'), '10');
  await button(per, 'Start PER test').click();
  await expectText(per, /Finished Export 0 %.*27 MHz crystal/);
  await expectText(page.getByRole('table', { name: 'Packet log' }), /B 433\.9(19|20) 20 .* OK 09 00/);
  await lacks(per, /outside|Changed since/);
});

test('a call that the library refuses is shown, and nothing typed for the old settings stays', async () => {
  const { page } = await launch();
  const sketch = `#include <RadioLib.h>
CC1101 radio = new Module(10, 2, RADIOLIB_NC, 3);
void setup() { radio.begin(433.92, 38.4); radio.setOutputPower(12); }`;
  await chooseFile(page, page.getByRole('button', { name: /^Open/ }).first(), {
    name: 's.ino',
    mimeType: 'text/plain',
    buffer: Buffer.from(sketch),
  });
  await expectText(page.getByRole('dialog'), 'Line 3: RadioLib refuses a power of 12 dBm');
  await button(page.getByRole('dialog'), 'Open').click();
  const radio = await openTab(page, 'Radio');
  await expectText(radio, /Symbol rate 38\.3835 kBaud/);
});
