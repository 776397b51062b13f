import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'vitest';
import { formatIntelHex } from '../../core/firmware/intel-hex';
import { application, HALT, RED_LED } from '../support/images';
import { button, enter, expectText, launch, openTab, panel, screenshot, textbox } from './app';

test("an example is loaded on a pair with one click, and runs with the editor's settings", async () => {
  const { page } = await launch();
  await enter(textbox(await openTab(page, 'Radio'), 'Frequency'), '433.92');
  const gallery = await openTab(page, 'Examples');
  await button(page, 'Show the board panels').click();
  await button(gallery, 'Load on A and B').click();
  await expectText(gallery, 'Link is running on A and B');
  await expectText(button(page, 'Board B'), 'Link');
  for (const [board, control] of [
    ['B', 'Joystick right'],
    ['B', 'Joystick push'],
    ['A', 'Joystick left'],
    ['A', 'Joystick push'],
    ['A', 'S1'],
  ]) {
    await page.waitForTimeout(300);
    await button(panel(page, board), control).click({ delay: 300 });
  }
  await panel(page, 'B')
    .getByLabel(/LCD:.*Received:\s+1\b/)
    .waitFor();
  await expectText(page.getByRole('table', { name: 'Packet log' }), 'A (emu) B 433.920');
  await button(gallery, 'Load on A and B').waitFor();
  await screenshot(page, 'examples');
  await button(panel(page, 'B'), 'Power').click();
  await expectText(gallery, 'Link is running on A. Save');
});

test('a watched file is loaded again when it changes', async () => {
  const { app, page } = await launch();
  const path = join(mkdtempSync(join(tmpdir(), 'rf04-watched-')), 'app.hex');
  writeFileSync(path, formatIntelHex(application(HALT)));
  // Nothing can answer the system's file dialog here, but a dropped file gives the same kind of handle.
  await page.evaluate(() => {
    const handle = new Promise((resolve) =>
      addEventListener(
        'drop',
        (event) => {
          event.preventDefault();
          event.stopImmediatePropagation();
          resolve(event.dataTransfer.items[0].getAsFileSystemHandle());
        },
        { capture: true },
      ),
    );
    window.showOpenFilePicker = async () => [await handle];
  });
  const session = await app.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 300,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });

  const firmware = await openTab(page, 'Firmware');
  await button(firmware, 'Watch a .hex file…').click();
  await expectText(firmware, /app\.hex.*read back and match/);
  writeFileSync(path, formatIntelHex(application(RED_LED)));
  await panel(page, 'A').getByRole('img', { name: 'red LED on' }).waitFor();
  await button(firmware, 'Stop watching').click();
});
