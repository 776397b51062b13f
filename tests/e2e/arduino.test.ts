import { expect, test } from 'vitest';
import { echoSketch, listenerSketch } from '../support/avr';
import { offerSerial, pseudoTerminal } from '../support/cli';
import {
  button,
  choose,
  chooseFile,
  enter,
  expectText,
  hexFile,
  launch,
  openDetails,
  openTab,
  panel,
  saved,
  screenshot,
  textbox,
} from './app';

test('an emulated Arduino runs the bridge and then a sketch, and a serial port is connected, tested and remembered', async () => {
  const terminals = await Promise.all((await offerSerial('--boards', '2')).ports.map(pseudoTerminal));
  let close;
  const { app, page, profile } = await launch(undefined, (cleanUp) => (close = cleanUp));
  const boards = page.locator('.boards');
  await choose(await openDetails(page, 'Add a board'), 'Kind of the new board', 'Arduino');
  await button(page, 'Add an emulated board').click();
  await expectText(boards, /Arduino, bridge/);
  await button(page, 'Board C').click();
  const firmware = await openTab(page, 'Firmware');
  expect(String(await saved(app, () => button(firmware, 'Save as a sketch').click()))).toContain(
    'const int RADIO_CSN',
  );
  await screenshot(page, 'arduino-firmware');

  const arduino = panel(page, 'C');
  await chooseFile(page, button(arduino, 'Run a .hex…'), hexFile('listener.hex', listenerSketch()));
  await expectText(arduino.locator('.state'), 'RX');
  await button(arduino, 'Its radio…').click();
  await expectText(page.getByRole('dialog'), /The radio is in RX/);
  await screenshot(page, 'arduino-radio');
  await button(page, 'Open in the editor').click();
  expect(await textbox(await openTab(page, 'Radio'), 'Channel').inputValue()).toBe('5');

  await chooseFile(page, button(arduino, 'Run a .hex…'), hexFile('echo.hex', echoSketch()));
  await expectText(page.getByRole('log', { name: 'Serial terminal' }), /^>/);
  await arduino.getByRole('button', { name: /^D4:/ }).click();
  await enter(textbox(page, 'Line to send'), 'hello');
  await expectText(page.getByRole('log', { name: 'Serial terminal' }), />hello/);
  await button(arduino, 'D5: output, low').waitFor();
  await screenshot(page, 'arduino-sketch');

  for (const { path } of terminals) {
    await button(await openDetails(page, 'Add a board'), 'Connect an Arduino, ESP or stick…').click();
    await expectText(page.getByRole('dialog'), /The radio takes 3.3 V/);
    await screenshot(page, 'arduino-connect');
    await enter(textbox(page, 'Another port'), path);
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
  }
  const per = await openTab(page, 'PER');
  await choose(per, 'Sender', `${terminals[0].path} CC1101 (emu)`);
  await choose(per, 'Receiver', `${terminals[1].path} CC1101 (emu)`);
  await enter(textbox(per, 'Packets'), '20');
  await button(per, 'Start PER test').click();
  await expectText(per, /Received 20/i);
  await screenshot(page, 'arduino-per');
  await button(page, `Disconnect and forget ${terminals[0].path}`).click();
  await expect.poll(() => boards.innerText()).not.toContain(terminals[0].path);
  await close();

  const again = await launch(profile);
  await expectText(
    again.page.locator('.boards'),
    new RegExp(`${terminals[1].path} CC1101 emu Arduino, bridge`),
  );
  await expectText(again.page.locator('.boards'), /Arduino, echo\.hex/);
  expect(await again.page.locator('.boards').innerText()).not.toContain(terminals[0].path);
});
