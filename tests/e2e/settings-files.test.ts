import { expect, test } from 'vitest';
import { button, chooseFile, expectText, launch, screenshot, textbox } from './app';
import { TWO_PRESETS } from './samples';

test('a set is chosen from a file, exported to the clipboard, and undone', async () => {
  const { app, page } = await launch();
  const dialog = page.getByRole('dialog');
  const name = textbox(page, 'Name of the settings');
  await chooseFile(page, button(page, 'Open settings or firmware'), TWO_PRESETS);
  await expectText(dialog, /Shed 11.*Shed 22/);
  await screenshot(page, 'import');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect.poll(() => name.inputValue()).toBe('Shed 22');

  await page.keyboard.press('Control+e');
  await dialog.getByRole('radio', { name: 'C defines' }).check();
  await button(dialog, 'Copy').click();
  await expect
    .poll(() => app.evaluate(({ clipboard }) => clipboard.readText()))
    .toMatch(/SMARTRF_SETTING_CHANNR +0x22/);
  await screenshot(page, 'export');
  await page.keyboard.press('Escape');

  await button(page, 'Undo').click();
  await expect.poll(() => name.inputValue()).toBe('Untitled');
});
