import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { expect, test } from 'vitest';
import {
  button,
  chooseFile,
  enter,
  expectLcd,
  expectText,
  launch,
  openDetails,
  openTab,
  panel,
  textbox,
} from './app';
import { audit } from './audit';
import { foreignBackup, TWO_PRESETS } from './samples';

test('axe finds nothing on any tab, page or dialog', async () => {
  const profile = mkdtempSync(join(tmpdir(), 'rf04-profile-'));
  writeFileSync(join(profile, 'editor.json'), '{');
  foreignBackup(profile);
  const { page } = await launch(profile);
  const dock = page.getByRole('region', { name: 'Logs' });
  const dialog = page.getByRole('dialog');
  const auditDialog = async (text: string) => {
    await expectText(dialog, text);
    await audit(page, `the dialog with "${text}"`);
    await page.keyboard.press('Escape');
  };

  // The logs take their turns beside the tabs, which saves a pass for each.
  const radio = await openTab(page, 'Radio');
  await openTab(page, 'Compare');
  await button(radio, 'A snapshot of now').click();
  await enter(textbox(radio, 'Symbol rate'), '100');
  await enter(textbox(radio, 'Channel'), 'x');
  await openDetails(page, 'Emulated air');
  await button(page, 'Dismiss').waitFor();
  await audit(page, 'Compare, with a warning, an error and a storage notice');
  await page.keyboard.press('Escape');
  await button(page, 'Dismiss').click();
  await textbox(radio, 'Channel').press('Escape');
  for (const [name, log] of [
    ['Values', 'Serial terminal'],
    ['On the air', 'Audio'],
    ['Tuning', 'Radio trace'],
  ]) {
    await openTab(page, name);
    await openTab(page, log);
    await audit(page, `${name} and ${log}`);
  }
  await button(page, 'Undo').click();

  await button(dock, 'Record').click();
  const per = await openTab(page, 'PER');
  await enter(textbox(page, 'Path loss'), '106');
  await button(per, 'Start PER test').click();
  await expectText(per, 'Finished');
  await button(dock, 'Stop recording').click();
  await dock.getByRole('row').nth(2).click();
  await audit(page, 'PER and a trace');

  const packets = await openTab(page, 'Packets');
  await enter(textbox(packets, 'Packets'), '5');
  await button(packets, 'Start sending').click();
  await expectText(packets, 'Sent 5');
  await openTab(page, 'Packet log');
  await dock.getByRole('row').nth(2).click();
  await audit(page, 'Packets and the packet log');

  const spectrum = await openTab(page, 'Spectrum');
  await button(spectrum, 'Start measuring').click();
  await expectText(spectrum, 'Strongest');
  await button(spectrum, 'Stop measuring').click();
  await openTab(page, 'Activity');
  await audit(page, 'Spectrum and Activity');

  const sweep = await openTab(page, 'Sweep');
  await enter(textbox(sweep, 'Packets'), '5');
  await enter(textbox(sweep, 'Step'), '5');
  await button(sweep, 'Start sweep').click();
  await sweep.getByText('The points as a table').click();
  await button(sweep, 'Start sweep').waitFor();
  await audit(page, 'Sweep');

  const registers = await openTab(page, 'Registers');
  // Every row is built alike, and all of them would take a long time. These have each kind of bit field.
  await registers.getByRole('searchbox').fill('MDMCFG');
  await button(registers, 'MDMCFG1').click();
  await audit(page, 'Registers');
  await registers.getByRole('searchbox').fill('');
  await openTab(page, 'Status, strobes and FIFOs');
  await expectText(registers, 'MARCSTATE 01');
  await audit(page, 'Status registers');

  const signals = await openTab(page, 'Signals');
  await button(signals, 'Show an example').click();
  await audit(page, 'Signals');

  const gallery = await openTab(page, 'Examples');
  await button(gallery, 'Load on A').click();
  await expectText(gallery, 'is running');
  await audit(page, 'Examples');

  const firmware = await openTab(page, 'Firmware');
  await openTab(page, 'Backups');
  await button(firmware, 'Boot as an emulated board').click();
  await expectText(button(page, 'Board C'), 'other firmware');
  await audit(page, 'Backups');
  await button(firmware, 'Load firmware').click();
  await auditDialog('Write to board C?');
  await expectText(firmware, 'declined');
  await audit(page, 'Firmware');

  await button(await openDetails(page, 'Add a board'), 'Check real boards').click();
  await dialog.getByText('Looking').waitFor({ state: 'detached' });
  await auditDialog('The check only reads');
  await button(page, 'Export settings').click();
  await dialog.getByRole('radio', { name: 'Your own template' }).check();
  await auditDialog('Each register');
  await chooseFile(page, button(page, 'Open settings or firmware'), TWO_PRESETS);
  await auditDialog('Shed 22');

  await button(panel(page, 'B'), 'Power').click();
  await openTab(page, 'Packets');
  await button(page, 'Not now').first().waitFor();
  await expectText(button(page, 'Board B'), 'switched off');
  await audit(page, 'Offers of the studio firmware, and a board that is off');
}, 300_000);

const hasFocus = (target: Locator) => target.evaluate((element) => element === document.activeElement);

/** Presses `key` until `target` has the focus, which must show at every stop and never stand still. */
async function reach(target: Locator, key: string) {
  const page = target.page();
  for (let presses = 0; !(await hasFocus(target)); presses++) {
    expect(presses, `presses of ${key} to reach ${target}`).toBeLessThan(25);
    await page.keyboard.press(key);
    const stop = await page.evaluate(() => {
      const focus = document.activeElement!;
      const { top, bottom } = focus.getBoundingClientRect();
      const shows = getComputedStyle(focus).outlineStyle !== 'none' && bottom > 0 && top < innerHeight;
      return { shows, html: focus.outerHTML.slice(0, 100) };
    });
    expect(stop.shows, stop.html).toBe(true);
  }
}

test('the main job is done with the keyboard alone', async () => {
  const { page } = await launch();
  const { keyboard } = page;
  const show = async (key: string, name: string) => {
    await keyboard.press(key);
    const view = page.getByRole('tabpanel', { name });
    await view.waitFor();
    return view;
  };

  const firmware = await show('Control+7', 'Firmware');
  await reach(button(firmware, 'Load firmware'), 'F6');
  await keyboard.press('Enter');
  await expectText(firmware, 'read back and match');
  expect(await hasFocus(button(firmware, 'Load firmware'))).toBe(true);

  const registers = await show('Control+2', 'Registers');
  await reach(registers.getByRole('searchbox'), 'F6');
  await keyboard.type('CHANNR');
  await reach(textbox(registers, 'CHANNR in hex'), 'Tab');
  await keyboard.type('05\n');
  await reach(button(registers, 'Write to A'), 'Shift+F6');
  await keyboard.press('Enter');
  await expectText(registers, 'Written to A and read back');
  expect(await hasFocus(button(registers, 'Write to A'))).toBe(true);

  await keyboard.press('Control+e');
  await expect.poll(() => textbox(page, 'Preview').inputValue()).toMatch(/CHANNR +0x05/);
  await reach(button(page, 'Copy'), 'Tab');
  await keyboard.press('Escape');
  expect(await hasFocus(button(registers, 'Write to A'))).toBe(true);

  await reach(page.getByRole('tab', { name: 'Registers' }), 'Shift+F6');
  await reach(page.getByRole('tab', { name: 'PER' }), 'ArrowRight');
  const per = page.getByRole('tabpanel', { name: 'PER' });
  await reach(button(per, 'Start PER test'), 'F6');
  await keyboard.press('Space');
  await expectText(per, /Finished Export 0 %.*Received 100/);
  expect(await hasFocus(button(per, 'Start PER test'))).toBe(true);

  // The terminal takes most keys for the board, but not those that leave it.
  await reach(page.getByRole('tab', { name: 'Packet log' }), 'F6');
  await keyboard.press('ArrowRight');
  await reach(page.getByRole('log', { name: 'Serial terminal' }), 'Tab');
  await reach(panel(page, 'B'), 'F6');

  const work = async (board: string, steps: string[][]) => {
    for (const [key, lcd] of steps) {
      await keyboard.press(key);
      await expectLcd(page, board, lcd);
    }
  };
  const begin = [
    ['s', 'Band < 868 MHz >'],
    ['ArrowDown', 'Role < Master >'],
  ];
  await work('B', [
    ...begin,
    ['ArrowRight', 'Role < Slave >'],
    ['ArrowDown', 'Slave ready S1 to start'],
    ['s', 'Waiting for the master'],
  ]);
  await reach(panel(page, 'A'), 'Shift+F6');
  await work('A', [
    ...begin,
    ['ArrowDown', 'Preset < 38.4k GFSK >'],
    ['ArrowDown', 'Packet length < 20 bytes >'],
    ['ArrowDown', 'Packets < 100 >'],
    ['ArrowDown', 'Master ready S1 to start'],
    ['s', 'PER 0.00 % RSSI -60 dBm'],
  ]);
  await reach(button(page, 'Board A'), 'F6');
});
