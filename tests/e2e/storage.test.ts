import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { enter, launch, openTab, PATIENCE, textbox } from './app';

test('unsaved edits and the open tab come back after a crash', async () => {
  const first = await launch();
  await enter(textbox(await openTab(first.page, 'Radio'), 'Frequency'), '433.92');
  await enter(textbox(first.page, 'Name of the settings'), 'Doorbell');
  await openTab(first.page, 'Sweep');
  const stored = async () =>
    ['editor.json', 'preferences.json'].map((name) => readFileSync(join(first.profile, name), 'utf8')).join();
  await expect.poll(stored, PATIENCE).toMatch(/Doorbell.*Sweep/s);
  first.app.process().kill('SIGKILL');

  const { page } = await launch(first.profile);
  expect(await page.getByRole('tab', { name: 'Sweep' }).getAttribute('aria-selected')).toBe('true');
  expect(await textbox(page, 'Name of the settings').inputValue()).toBe('Doorbell');
  expect(await textbox(await openTab(page, 'Radio'), 'Frequency').inputValue()).toBe('433.92');
});
