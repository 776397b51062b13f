import { expect, test } from 'vitest';
import { SLOW } from '../support/slow';
import { button, enter, expectText, launch, menu, openDetails, openTab, screenshot, textbox } from './app';
import { audit, expectAllReachable } from './audit';

const TABS = ['Radio', 'Registers', 'Packets', 'Spectrum', 'PER', 'Sweep', 'Firmware', 'Examples', 'Signals'];
const LOGS = ['Packet log', 'Serial terminal', 'Radio trace', 'Audio', 'Activity'];
const SIZES = [
  [1280, 800, 1],
  [1024, 640, 1],
  [1920, 1200, 1],
  [1024, 640, 2],
  [1280, 800, 2],
  [1920, 1200, 2],
];

test('at every size and zoom, no control is cut off or covered', async () => {
  const { app, page } = await launch();
  const share = () => page.locator('.result:visible').evaluate((result) => result.offsetWidth / innerWidth);
  expect(await share()).toBeGreaterThanOrEqual(0.6);

  // Each tab gets something to show.
  await page.evaluate(() => window.rf04.recordTrace({ board: 'A', on: true }));
  const per = await openTab(page, 'PER');
  await button(per, 'Start PER test').click();
  await expectText(per, 'Finished');
  await page.evaluate(() => window.rf04.recordTrace({ board: 'A', on: false }));
  await page.getByRole('row').nth(2).click();
  const sweep = await openTab(page, 'Sweep');
  await enter(textbox(sweep, 'Packets'), '5');
  await enter(textbox(sweep, 'Step'), '5');
  await button(sweep, 'Start sweep').click();
  await expectText(sweep, 'Finished');
  const spectrum = await openTab(page, 'Spectrum');
  await button(spectrum, 'Start measuring').click();
  await expectText(spectrum, 'Strongest');
  await button(spectrum, 'Stop measuring').click();
  await button(await openTab(page, 'Signals'), 'Show an example').click();
  await enter(textbox(await openTab(page, 'Radio'), 'Symbol rate'), '100');
  await page.evaluate(() => window.rf04.addBoard({ chip: 'CC1101', kind: 'arduino' }));

  const show = (name) => page.locator('[role=tab]').getByText(name, { exact: true }).dispatchEvent('click');
  for (const [size, [width, height, zoom]] of SIZES.entries()) {
    await app.evaluate(
      ({ BrowserWindow }, [width, height, zoom]) => {
        const [window] = BrowserWindow.getAllWindows();
        window.setContentSize(width, height);
        window.webContents.setZoomFactor(zoom);
      },
      [width, height, zoom],
    );
    await page.waitForFunction((wanted) => Math.abs(innerWidth - wanted) <= 1, width / zoom);
    const at = `${width}x${height}-${100 * zoom}`;
    for (const [index, tab] of TABS.entries()) {
      await show(tab);
      await show(LOGS[index % LOGS.length]);
      await expectAllReachable(page, `${tab} at ${at}`);
      await screenshot(page, `${at}-${tab}`);
      // accessibility.test.ts has every screen at one size, and axe is slow.
      if (SLOW || index === size + 2) await audit(page, `${tab} at ${at}`);
    }
    if (!SLOW && size % 2 === 0) continue;
    for (const name of ['Add a board', 'Settings in use', 'Emulated air']) {
      await openDetails(page, name);
      await expectAllReachable(page, `${name} at ${at}`);
      await page.keyboard.press('Escape');
    }
    for (const key of ['Control+e', 'F1']) {
      await page.keyboard.press(key);
      await page.locator('dialog :is(textarea, article)').first().waitFor();
      await expectAllReachable(page, `the dialog of ${key} at ${at}`);
      await page.keyboard.press('Escape');
    }
  }
}, 900_000);

test('Help has the manual, with its pictures, links, search and the list of shortcuts', async () => {
  const { app, page } = await launch();
  await menu(app, '&Help', '&Manual');
  const manual = page.getByRole('dialog', { name: 'Manual' });
  await expect
    .poll(() =>
      manual
        .locator('img')
        .first()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(1000);
  await manual.getByRole('link', { name: 'appears by itself' }).click();
  await manual.getByRole('article', { name: /Real boards/ }).waitFor();
  await enter(manual.getByRole('searchbox'), 'gtkwav');
  await manual.getByRole('article', { name: 'Tracing the radio' }).waitFor();
  await audit(page, 'the manual');
  await button(manual, 'Close').click();

  await menu(app, '&Help', '&Keyboard Shortcuts');
  const keys = manual.getByRole('heading', { name: 'Keys' });
  await expect.poll(async () => (await keys.boundingBox()).y).toBeLessThan(500);
}, 300_000);
