import { expect, test } from 'vitest';
import { application, RED_LED, standaloneRedLed } from '../support/images';
import {
  button,
  choose,
  chooseFile,
  enter,
  expectLcd,
  expectText,
  hexFile,
  launch,
  openTab,
  panel,
  PATIENCE,
  screenshot,
  textbox,
} from './app';

test('load an image, change the frequency, read it back, run a PER test and see its packets', async () => {
  const { page } = await launch();
  await screenshot(page, 'first-start');

  const firmware = await openTab(page, 'Firmware');
  await chooseFile(page, button(firmware, 'Choose a .hex file…'), hexFile('alone.hex', standaloneRedLed()));
  await expectText(firmware.getByRole('alert'), /stand-alone image.*overwrite the bootloader/);
  expect(await button(firmware, 'Load firmware').isDisabled()).toBe(true);
  await screenshot(page, 'firmware-refused');

  await chooseFile(
    page,
    button(firmware, 'Choose a .hex file…'),
    hexFile('<b>red</b>.hex', application(RED_LED)),
  );
  await button(firmware, 'Load firmware').click();
  await expectText(firmware, /<b>red<\/b>\.hex.*read back and match.*ID 0x1234/);
  await panel(page, 'A').getByRole('img', { name: 'red LED on' }).waitFor();
  await screenshot(page, 'firmware-loaded');
  // The offer waits for a tab that needs the studio firmware.
  expect(await button(page, 'Put the studio firmware back').count()).toBe(0);
  await openTab(page, 'Radio');
  await button(page, 'Put the studio firmware back').click();
  await expectText(button(page, 'Board A'), 'studio firmware');
  await expectLcd(page, 'A', 'RF04 Studio S1: PER test');

  const radio = await openTab(page, 'Radio');
  await enter(textbox(radio, 'Frequency'), '433,92');
  await button(radio, 'Write to A').click();
  await expectText(radio, 'Written to A and read back');
  await screenshot(page, 'radio');
  await enter(textbox(radio, 'Frequency'), '315');
  await expectText(radio, '314.999664 MHz');
  await button(radio, 'Read A').click();
  // SmartRF Studio shows 433.919830 MHz and gives 10 B0 71 for 433.92 MHz.
  await expectText(radio, /433\.91983 MHz.*FREQ2 10 FREQ1 B0 FREQ0 71/);

  const per = await openTab(page, 'PER');
  await button(per, 'Start PER test').click();
  await expectText(
    per,
    /emulated Finished Export 0 %.*Sent 100 Received 100 CRC errors 0 Lost 0 Mean RSSI -60 dBm/,
  );
  const log = page.getByRole('table', { name: 'Packet log' });
  // A heading, and a row for each packet.
  await expect.poll(() => log.getAttribute('aria-rowcount'), PATIENCE).toBe('101');
  const last = /A \(emu\) B 433\.920 20 -60 dBm \d+ OK 63 00 00 00/;
  await expectText(log, last);
  for (let times = 0; times < 2; times++) {
    const rows = await log.getByRole('row').count();
    await button(page, 'Enlarge the logs').click();
    await expect.poll(() => log.getByRole('row').count()).not.toBe(rows);
    await expectText(log, last);
  }

  await enter(textbox(page, 'Path loss'), '107');
  await enter(textbox(per, 'Packets'), '100000');
  await button(per, 'Start PER test').click();
  await expectText(per, /Running.*CRC errors [1-9]/);
  await screenshot(page, 'per-running');
  await button(per, 'Stop').click();
  await expectText(per, /Stopped early.*It did not run to its end/);
  await choose(page, 'Kind of packet', 'Bad CRC');
  await expectText(log, /^(?!.*OK).*Bad/);
  await log.getByRole('row').last().click();
  await expectText(page.getByRole('region', { name: 'Parts of the packet' }), /wrong, sent as 0x.*20 bytes/);
  await screenshot(page, 'bad-packet');
  await choose(page, 'Kind of packet', 'All kinds');
  await log.getByRole('rowgroup').press('Home');
  await page.getByRole('button', { name: /\d newer/ }).click();
  await page.getByRole('button', { name: /\d newer/ }).waitFor({ state: 'detached' });
});

test('a check is fixed with one click, two settings are compared, and a strobe shows in the status', async () => {
  const { page } = await launch();
  const radio = await openTab(page, 'Radio');
  await openTab(page, 'Compare');
  await button(radio, 'A snapshot of now').click();
  await enter(textbox(radio, 'Symbol rate'), '100');
  await expectText(radio, /too narrow.*no link.*symbol rate differs/);
  await screenshot(page, 'compare');
  await radio
    .getByRole('button', { name: /Widen it/ })
    .first()
    .click();
  await openTab(page, 'On the air');
  // 31 bytes at 99.9756 kBaud.
  await expectText(radio, /2\.48 ms on the air/);
  expect(await radio.innerText()).not.toMatch(/too narrow/);
  await screenshot(page, 'on-the-air');
  await openTab(page, 'Tuning');
  await expectText(radio, /AGCCTRL0 B2/);
  await screenshot(page, 'tuning');

  const registers = await openTab(page, 'Registers');
  await openTab(page, 'Status, strobes and FIFOs');
  await button(registers, 'SRX').click();
  await expectText(registers, /MARCSTATE 0D MARC_STATE: [^.]*\. RX/);
  await screenshot(page, 'status');
});

test('parameters and bits are two views of one value, with undo', async () => {
  const { page } = await launch();
  const registers = await openTab(page, 'Registers');
  await button(registers, 'MDMCFG2').click();
  await registers.getByRole('combobox', { name: 'MOD_FORMAT' }).selectOption({ label: '3: ASK/OOK' });
  expect(await textbox(registers, 'MDMCFG2 in hex').inputValue()).toBe('33');
  await enter(textbox(registers, 'MDMCFG3 in hex'), 'zz');
  await expectText(registers.getByRole('alert'), 'not a byte in hex');
  await screenshot(page, 'registers');
  await textbox(registers, 'MDMCFG3 in hex').press('Escape');
  await button(registers, 'CHANNR bit 1: 0').click();

  const radio = await openTab(page, 'Radio');
  expect(await textbox(radio, 'Channel').inputValue()).toBe('2');
  expect(await textbox(radio, 'Deviation').isDisabled()).toBe(true);
  await page.keyboard.press('Control+z');
  expect(await textbox(radio, 'Channel').inputValue()).toBe('0');
  await page.keyboard.press('Control+Shift+z');
  expect(await textbox(radio, 'Channel').inputValue()).toBe('2');
});
