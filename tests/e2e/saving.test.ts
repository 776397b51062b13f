import { chmodSync, lstatSync, mkdtempSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli';
import { serve } from '../support/serve';
import { button, expectText, launch, menu, openTab, pick, PATIENCE, saved, saveTo, screenshot } from './app';
import { foreignBackup } from './samples';

const sample = (name: string) => readFileSync(join(__dirname, '../samples', name), 'utf8');
const refusalIn = (page) => page.getByRole('dialog', { name: 'The file was not saved' });

async function expectRefusal(page, text) {
  await expectText(refusalIn(page), text);
  await button(refusalIn(page), 'Close').click();
  await refusalIn(page).waitFor({ state: 'detached' });
}

test('no kind of save replaces a backup or a recording', async () => {
  const profile = mkdtempSync(join(tmpdir(), 'rf04-profile-'));
  foreignBackup(profile);
  const { app, page } = await launch(profile);
  const file = scratch();
  const precious = { backup: sample('backup-v1.rf04backup'), recording: sample('recording-v1.rf04log') };
  const check = async (content: RegExp, action: () => Promise<unknown>) => {
    for (const [kind, text] of Object.entries(precious)) {
      const path = file(`${kind}.txt`, text);
      await saveTo(app, path);
      await action();
      await expectRefusal(page, `${path} is a ${kind}, and is not overwritten. Choose another name.`);
      expect(readFileSync(path, 'utf8')).toBe(text);
    }
    expect((await saved(app, action)).toString('latin1')).toMatch(content);
  };
  const click = (scope, name) => () => button(scope, name).click();
  const HEX = /^:[^]*:00000001FF\s*$/;

  await check(/rf04-settings/, () => menu(app, '&File', '&Save Settings…'));
  await check(/SMARTRF_SETTING_/, async () => {
    await button(page, 'Export settings').click();
    await button(page, 'Save…').click();
  });

  const logs = page.getByRole('region', { name: 'Logs' });
  await openTab(page, 'Radio trace');
  await button(logs, 'Record').click();
  await page.evaluate(() => window.rf04.setSpeed({ speed: 'max' }));
  const per = await openTab(page, 'PER');
  await button(per, 'Start PER test').click();
  await expectText(per, 'Finished');
  await button(logs, 'Stop recording').click();
  await check(/\$enddefinitions/, () => pick(logs, 'Export the trace', 'For GTKWave (VCD)'));
  await check(/^\{/, () => pick(per, 'Export', 'Everything (JSON)'));
  await check(/^\w+,/, () => pick(per, 'Export', 'Table (CSV)'));
  await check(/^<!doctype html/i, () => pick(per, 'Export', 'Report (HTML)'));

  await openTab(page, 'Packet log');
  await app.evaluate(
    ({ app }, path) => app.emit('open-file', { preventDefault() {} }, path),
    file('opened.rf04log', precious.recording),
  );
  await expectText(logs, ' 2 packets');
  await check(/^\w+,/, () => pick(logs, 'Export the log', 'CSV'));
  await check(/^\n\r\r\n/, () => pick(logs, 'Export the log', 'pcapng'));
  await check(/^\{"format"/, () => pick(logs, 'Export the log', 'Recording'));

  await openTab(page, 'Audio');
  await check(/^RIFF/, click(page, 'Save the last 10 s as WAV'));
  const examples = await openTab(page, 'Examples');
  await check(HEX, click(examples, 'Save as .hex'));
  const firmware = await openTab(page, 'Firmware');
  await firmware.getByRole('tab', { name: 'Backups' }).click();
  await check(HEX, click(firmware, 'Save as .hex'));

  await page.evaluate(() => window.rf04.setPower({ board: 'A', on: false }));
  await button(page, 'What is wrong?').click();
  await check(/"boards"/, click(page, 'Save a report'));
  await saveTo(app, file('backup.txt'));
  await button(page, 'Save a report').click();
  await refusalIn(page).waitFor();
  await screenshot(page, 'save-refused');
});

test('a save follows a link and keeps the mode, a failure is shown, and cancelling is none', async () => {
  const { app, page } = await launch();
  const file = scratch();
  const save = async (path) => {
    await saveTo(app, path);
    await button(page, 'Save settings').click();
  };
  await save(null);
  await expect.poll(() => app.evaluate(() => globalThis.suggested)).toMatch(/\/untitled\.json$/i);

  const target = file('target.json', 'old');
  chmodSync(target, 0o640);
  symlinkSync(target, file('link.json'));
  await save(file('link.json'));
  await expect.poll(() => readFileSync(target, 'utf8'), PATIENCE).toMatch(/Untitled/);
  expect([lstatSync(file('link.json')).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
  expect(await refusalIn(page).count()).toBe(0);

  await save(join(file('gone'), 'a.json'));
  await expectRefusal(page, /a\.json cannot be written .*no such file.* Check the folder/);
  await save('/dev/full');
  await expectRefusal(page, /no space left.* free space/);
});

test.each(['crash', 'quit'])(
  'a %s in the middle of a save leaves the old file, and nothing else',
  async (end) => {
    const { app, page } = await launch();
    const file = scratch();
    await saveTo(app, file('log.csv', 'old'));
    await page.evaluate(async () => {
      const { value: id } = await window.rf04Save({ step: 'begin', name: 'log.csv' });
      await window.rf04Save({ step: 'write', id, piece: 'half' });
    });
    expect(readdirSync(file('.'))).toHaveLength(2);
    if (end === 'quit') await app.close();
    else
      await app.evaluate(({ BrowserWindow }) =>
        process.kill(BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(), 'SIGKILL'),
      );
    await expect.poll(() => readdirSync(file('.')), PATIENCE).toEqual(['log.csv']);
    expect(readFileSync(file('log.csv'), 'utf8')).toBe('old');
  },
);

test('under "rf04 serve" a save is a download', async () => {
  const file = scratch();
  const server = await serve(file('data'));
  onTestFinished(() => server.stop());
  const { app } = await launch();
  // A window without the preload, in a session of its own, stands in for a browser.
  const [browser] = await Promise.all([
    app.waitForEvent('window'),
    app.evaluate(
      ({ BrowserWindow }, [url, path]) => {
        const { webContents } = new BrowserWindow({ width: 1280, webPreferences: { partition: 'browser' } });
        webContents.session.on('will-download', (_, item) => {
          item.setSavePath(path);
          item.on('done', (_, state) => (globalThis.download = state));
        });
        return webContents.loadURL(url);
      },
      [server.url.href, file('download')],
    ),
  ]);
  await button(browser, 'Save settings').click();
  await expect.poll(() => app.evaluate(() => globalThis.download), PATIENCE).toBe('completed');
  expect(JSON.parse(readFileSync(file('download'), 'utf8')).name).toBe('Untitled');
});
