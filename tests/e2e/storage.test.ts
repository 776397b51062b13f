import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli';
import { serve } from '../support/serve';
import { button, enter, launch, openTab, PATIENCE, screenshot, textbox } from './app';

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

test('the window says that "rf04 serve" has its data folder', async () => {
  const folder = scratch()('');
  const server = await serve(folder);
  onTestFinished(() => server.stop());
  const { page } = await launch(folder);
  await page
    .getByText(/Changes are not being saved, because "rf04 serve"/)
    .first()
    .waitFor();
  await screenshot(page, 'second-program');
  await enter(textbox(page, 'Name of the settings'), 'Doorbell');
  expect(existsSync(join(folder, 'editor.json'))).toBe(false);
});

test("a pair's own loss in air.json is shown beside Path loss, and can be cleared", async () => {
  const file = scratch();
  const first = await serve(file(''));
  await first.settled();
  await first.call('changeAir', { links: [{ between: ['A', 'B'], pathLossDb: 130 }] });
  await first.stop();
  const { page } = await launch(file(''));
  await openTab(page, 'PER');
  await expect.poll(() => textbox(page, 'Path loss').inputValue()).toBe('130');
  const hint = page.getByText('A and B have 130 dB');
  await hint.waitFor();
  await screenshot(page, 'pair-loss');
  await button(page, 'Use one loss for all pairs').click();
  await hint.waitFor({ state: 'detached' });
  await expect.poll(() => JSON.parse(readFileSync(file('air.json'), 'utf8')).air.links, PATIENCE).toEqual([]);
});

test('the log shows the space that recordings take, keeps one, and takes a limit', async () => {
  const { page, profile } = await launch();
  await (await openTab(page, 'PER')).getByRole('button', { name: 'Start PER test' }).click();
  await page.getByRole('button', { name: '0.1 MB on disk' }).click();
  const dialog = page.getByRole('dialog', { name: 'Recordings' });
  await enter(textbox(dialog, 'Limit for automatic recordings'), '200');
  await dialog.getByPlaceholder('Name (optional)').fill('First try');
  await screenshot(page, 'recordings');
  await dialog.getByRole('button', { name: 'Keep' }).click();
  await dialog.getByText(/\d First try$/).waitFor();
  expect(readdirSync(join(profile, 'recordings'))).toEqual([expect.stringMatching(/First try\.rf04log$/)]);
  expect(JSON.parse(readFileSync(join(profile, 'recording-limit.json'), 'utf8')).limitBytes).toBe(200e6);
});
