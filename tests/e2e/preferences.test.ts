import { expect, test } from 'vitest';
import { button, choose, enter, expectText, launch, openTab, textbox } from './app';

test('options, the panes, the export template and the last result come back', async () => {
  const first = await launch();
  const packets = await openTab(first.page, 'Packets');
  await choose(packets, 'Payload', 'Hex');
  await enter(textbox(packets, 'Bytes'), 'c0ffee');
  await button(first.page, 'Export settings').click();
  await first.page.getByRole('radio', { name: 'Your own template' }).check();
  await textbox(first.page, 'Header').fill('// mine');
  await first.page.keyboard.press('Escape');
  await enter(textbox(await openTab(first.page, 'Sweep'), 'From'), '77');
  await first.page.getByRole('separator', { name: 'Size of the options' }).press('ArrowRight');
  await button(first.page, 'Show the board panels').click();
  const optionsWidth = (page) => page.locator('.options:visible').evaluate((options) => options.offsetWidth);
  await expect.poll(() => optionsWidth(first.page)).toBeGreaterThan(250);
  await openTab(first.page, 'Activity');
  await button(first.page, 'Enlarge the logs').click();
  const per = await openTab(first.page, 'PER');
  await enter(textbox(per, 'Packets'), '12');
  await button(per, 'Start PER test').click();
  await expectText(per, 'Finished');
  await first.app.close();

  const { page } = await launch(first.profile);
  await expectText(
    page.getByRole('tabpanel', { name: 'PER' }),
    /emulated Finished.*Received 12.*Started today/,
  );
  expect(await textbox(page, 'Packets').inputValue()).toBe('12');
  expect(await page.getByRole('tab', { name: 'Activity' }).getAttribute('aria-selected')).toBe('true');
  expect(await button(page, 'Enlarge the logs').getAttribute('aria-pressed')).toBe('true');
  expect(await textbox(await openTab(page, 'Packets'), 'Bytes').inputValue()).toBe('C0 FF EE');
  expect(await textbox(await openTab(page, 'Sweep'), 'From').inputValue()).toBe('77');
  await expect.poll(() => optionsWidth(page)).toBeGreaterThan(250);
  expect(await page.getByRole('region', { name: 'Board panels' }).count()).toBe(0);
  await button(page, 'Export settings').click();
  expect(await textbox(page, 'Preview').inputValue()).toMatch(/^\/\/ mine/);
});
