import { expect, test } from 'vitest';
import { button, chooseFile, expectText, launch, openTab, pick, saved, screenshot } from './app';

const KEY =
  'Filetype: Flipper SubGhz Key File\nFrequency: 433920000\nPreset: FuriHalSubGhzPresetOok650Async\nProtocol: Princeton\nBit: 24\nKey: 00 00 00 00 00 57 30 CC\nTE: 350\nRepeat: 4\n';

test('a signal is opened, compared, captured, trimmed and saved, and a crystal is calibrated', async () => {
  const { app, page } = await launch();
  const tab = await openTab(page, 'Signals');
  await button(tab, 'Show an example').click();
  await chooseFile(page, button(tab, 'Open a signal…'), {
    name: 'off.sub',
    mimeType: 'text/plain',
    buffer: Buffer.from(KEY),
  });
  await expectText(tab, /differ from Example remote are marked: 4 in/);
  await screenshot(page, 'signals');

  await button(tab, 'Capture').click();
  await expectText(page.locator('.boards'), /capturing/);
  await button(tab, 'Replay').click();
  await expectText(tab, /Capture on emulated board B/);
  await expectText(tab, /marked: none/);
  await button(tab, '4 × 25 bits').click();
  await button(tab, 'Trim to the view').click();
  await button(tab, '1 × 25 bits').waitFor();
  expect(String(await saved(app, () => pick(tab, 'Export the signal', 'Flipper .sub')))).toMatch(
    /RAW_Data: 3[456]\d -10[456]\d 10[456]\d/,
  );

  await button(await openTab(page, 'Spectrum'), "Find the crystal's error…").click();
  await button(page.getByRole('dialog'), 'Measure').click();
  await button(page, 'Remember it for board A').click();
  await expectText(page.locator('.boards'), /corrected for -?0(\.\d)? ppm/);
  await expectText(page.locator('main'), /\b0 packets/);
  await screenshot(page, 'calibrate');
});
