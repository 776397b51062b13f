import { expect, test } from 'vitest';
import { button, expectText, launch, openTab, pick, panel, PATIENCE, saved, screenshot } from './app';

test('a trace shows start-up and packets, can be explored, and is saved as VCD', async () => {
  const { app, page } = await launch();
  await openTab(page, 'Radio trace');
  const dock = page.getByRole('region', { name: 'Logs' });
  await expectText(dock, 'Press Record');
  await screenshot(page, 'trace-empty');
  await button(dock, 'Record').click();
  await expectText(dock, 'Board A, recording');
  await panel(page, 'A').getByRole('button', { name: /reset/i }).click();
  const list = page.getByRole('table', { name: 'Decoded trace' });
  await expect
    .poll(() => page.evaluate(() => window.rf04.exportTrace({ board: 'A', format: 'txt' })), PATIENCE)
    .toEqual({ value: expect.stringContaining('Strobe SRES') });
  await expectText(button(page, 'Board A'), 'studio firmware');
  await button(await openTab(page, 'PER'), 'Start PER test').click();
  await expectText(page.getByRole('tabpanel', { name: 'PER' }), 'Finished');
  await button(dock, 'Stop recording').click();
  await expectText(dock, 'Board A, stopped');
  await screenshot(page, 'trace-whole');

  const timeline = page.getByRole('application', { name: 'Trace timeline' });
  const axis = async () => (await timeline.locator('.tick').allTextContents()).join();
  const moves = async (action: () => Promise<unknown>) => {
    const before = await axis();
    await action();
    await expect.poll(axis, PATIENCE).not.toBe(before);
  };
  const whole = await axis();
  await button(dock, 'Enlarge the logs').click();
  const { x, y, width } = (await timeline.boundingBox())!;
  await page.mouse.click(x + 0.7 * width, y + 50);
  await list.locator('[aria-current=true]').waitFor();
  await moves(() => page.mouse.wheel(0, -900));
  await moves(() => timeline.press('Home'));
  await moves(() => timeline.press('End'));
  await moves(async () => {
    await page.mouse.move(x + 100, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 700, y + 50, { steps: 3 });
    await page.mouse.up();
  });
  await moves(() => timeline.press('0'));

  const rows = list.getByRole('rowgroup');
  const strobe = list.getByRole('row').filter({ hasText: 'Strobe STX' }).first();
  const selected = async () =>
    Number(await list.locator('[aria-current=true]').getAttribute('aria-rowindex'));
  await rows.press('Home');
  await expect.poll(selected, PATIENCE).toBe(2);
  while (!(await strobe.count())) {
    const before = await selected();
    await rows.press('PageDown');
    await expect.poll(selected, PATIENCE).toBeGreaterThan(before);
  }
  await button(dock, 'Show the whole trace').click();
  await strobe.click();
  await expect.poll(() => timeline.getByLabel('SPI').textContent(), PATIENCE).toContain('STX');
  await screenshot(page, 'trace-close');
  for (let step = 0; step < 7; step++) await moves(() => timeline.press('-'));
  await screenshot(page, 'trace-packets');
  await button(dock, 'Enlarge the logs').click();
  await screenshot(page, 'trace-low');
  await timeline.press('0');
  await expect.poll(axis, PATIENCE).toBe(whole);

  const vcd = (await saved(app, () => pick(dock, 'Export the trace', 'For GTKWave (VCD)'))).toString();
  // MARCSTATE 0x13 is TX.
  const [, code] = vcd.match(/\$var wire 5 (\S+) MARCSTATE/)!;
  expect(vcd.split('\n').filter((line) => line === `b10011 ${code}`)).toHaveLength(100);

  await button(page, 'Board B').click();
  await expectText(dock, 'Press Record');

  for (const name of ['Packet log', 'Serial terminal', 'Audio', 'Radio trace']) {
    await openTab(page, name);
    expect(await dock.locator('.bar').evaluate((bar) => bar.scrollWidth - bar.clientWidth), name).toBe(0);
  }
});
