import { test } from 'vitest';
import { application, LOOPBACK } from '../support/images';
import {
  button,
  chooseFile,
  enter,
  expectText,
  hexFile,
  launch,
  openDetails,
  openTab,
  screenshot,
  textbox,
} from './app';

test('the serial terminal and the audio jacks reach the firmware', async () => {
  const { page } = await launch();
  const firmware = await openTab(page, 'Firmware');
  await chooseFile(page, button(firmware, 'Choose a .hex file…'), hexFile('loop.hex', application(LOOPBACK)));
  await button(firmware, 'Load firmware').click();
  await expectText(firmware, 'read back and match');

  await openTab(page, 'Serial terminal');
  const terminal = page.getByRole('log', { name: 'Serial terminal' });
  await terminal.pressSequentially('HAL');
  await expectText(terminal, 'IBM');

  await openTab(page, 'Audio');
  await page.getByRole('combobox', { name: 'Microphone' }).selectOption('Tone');
  await enter(textbox(page, 'Pitch'), '1 kHz');
  await expectText(page.getByRole('figure').last(), /1000 Hz/i);
  await openDetails(page, 'Emulated air');
  await page.getByRole('checkbox', { name: 'Interferer' }).click();
  await textbox(page, 'Level').waitFor();
  await screenshot(page, 'audio');
});
