import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { _electron, type Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../core/files/text';
import { scratch } from '../support/cli';
import { button, expectText, menu, PATIENCE, shared, textbox, waitForBoards } from './app';

const PACKAGE = join(__dirname, '../../release/linux-unpacked');
const PROGRAM = join(PACKAGE, 'rf04-studio');
const sample = (name: string) => join(__dirname, '../samples', name);
const newProfile = () => mkdtempSync(join(tmpdir(), 'rf04-profile-'));
const switches = (profile: string) => [
  `--user-data-dir=${profile}`,
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** Unlike `launch`, this leaves the window's size alone, and lets the page log what it was refused. */
async function start(profile = newProfile(), defer = onTestFinished, files: string[] = []) {
  const app = await _electron.launch({ executablePath: PROGRAM, args: [...switches(profile), ...files] });
  defer(() => app.close());
  const page = await app.firstWindow();
  await waitForBoards(page);
  return { app, page, profile };
}

const running = shared(start);

const settingsNamed = (name: string) =>
  JSON.stringify({ ...JSON.parse(readFileSync(sample('settings-v1.json'), 'utf8')), name });
const expectSettings = (page: Page, name: string) =>
  expect.poll(() => textbox(page, 'Name of the settings').inputValue(), PATIENCE).toBe(name);

test('the package holds only what runs, and its fuses are set', async () => {
  const files = listPackage(join(PACKAGE, 'resources/app.asar'), { isPack: false });
  const expected =
    /^\/(package\.json|dist\/((electron|preload|worker|command-thread|rf04|commands|grammars)\.js|page\/.*)|resources\/firmware\/(images\/.*\.hex|(bridge|lib|starter)\/.*)|node_modules\/(usb|@node-usb|serialport|@serialport|debug|ms|node-gyp-build|node-addon-api)\/.*)$/;
  expect(files.filter((file) => /\.\w+$/.test(file) && !expected.test(file))).toEqual([]);
  const wire = await getCurrentFuseWire(PROGRAM);
  const on = Object.entries(FuseV1Options).filter(([, index]) => wire[index] === '1'.charCodeAt(0));
  expect(on.map(([name]) => name)).toEqual([
    // Only in the package for these tests.
    'EnableNodeCliInspectArguments',
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
});

test('the page is sandboxed and isolated, and main checks what it is sent', async () => {
  const { app, page } = await running();
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(await app.evaluate(({ app }) => app.isPackaged)).toBe(true);
  expect(await page.evaluate(() => [typeof window.require, typeof window.process])).toEqual([
    'undefined',
    'undefined',
  ]);
  const reply = await page.evaluate(() => window.rf04.inspectImage({ image: { bundled: '../../package' } }));
  expect(reply.failure.kind).toBe('input');
  // The native module has to load inside the package, in the worker, for real boards to be found.
  const { value } = await page.evaluate(() => window.rf04.getState({}));
  expect([null, 'This computer has no USB bus.']).toContain(value.usbProblem);
});

test('the page has no Node, no foreign code, no files, no permissions and no way out', async () => {
  const { app, page } = await running();
  const address = page.url();
  expect(address).toBe('rf04://studio/index.html');
  const secret = pathToFileURL(scratch()('other.html', '<p>Other</p>')).href;
  const seen = await page.evaluate(async (secret) => {
    const outcome = (attempt) => attempt.then(() => 'allowed').catch(() => 'refused');
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.inline = true' }));
    const names = ['geolocation', 'notifications', 'camera', 'clipboard-read'];
    return {
      node: [typeof require, typeof process],
      inline: 'inline' in window,
      webview: 'getWebContentsId' in document.createElement('webview'),
      file: await outcome(fetch(secret)),
      opened: window.open(secret) ?? window.open('index.html'),
      states: await Promise.all(
        names.map(async (name) => (await navigator.permissions.query({ name })).state),
      ),
      asked: await Notification.requestPermission(),
      picker: typeof window.showOpenFilePicker,
    };
  }, secret);
  expect(seen).toEqual({
    node: ['undefined', 'undefined'],
    inline: false,
    webview: false,
    file: 'refused',
    opened: null,
    states: ['denied', 'denied', 'denied', 'denied'],
    asked: 'denied',
    picker: 'function',
  });

  const inMain = await app.evaluate(async ({ BrowserWindow, net }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    const prevented = new Promise((resolve) =>
      webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
    );
    await webContents.executeJavaScript('location.href = "icon.svg"');
    webContents.openDevTools();
    const paths = ['studio/page.js', 'studio/..%2Fworker.js', 'studio/../worker.js', 'other/page.js'];
    return {
      prevented: await prevented,
      statuses: await Promise.all(paths.map(async (path) => (await net.fetch(`rf04://${path}`)).status)),
      devTools: Boolean(webContents.devToolsWebContents),
      address: webContents.getURL(),
      windows: BrowserWindow.getAllWindows().length,
    };
  });
  expect(inMain).toEqual({
    prevented: true,
    statuses: [200, 404, 404, 404],
    devTools: false,
    address,
    windows: 1,
  });
});

test('a call from any other page is refused, and so is a malformed one', async () => {
  const { app, page } = await running();
  const reply = await page.evaluate(() => window.rf04.inspectImage({ image: { path: 'firmware.hex' } }));
  expect(reply).toMatchObject({ failure: { kind: 'input' } });
  const answer = await app.evaluate(async ({ app, BrowserWindow }) => {
    const other = new BrowserWindow({ webPreferences: { preload: `${app.getAppPath()}/dist/preload.js` } });
    await other.loadURL('about:blank');
    const replies = await other.webContents.executeJavaScript(
      `Promise.all([rf04.getState({}), rf04Save({ step: 'begin', name: 'a' })].map((call) => call.catch(String)))`,
    );
    other.destroy();
    return replies;
  });
  expect(answer).toEqual(Array(2).fill(expect.stringMatching(/Only the window may call/)));
});

test('the bridge hands the page nothing but data', async () => {
  const { app, page } = await running();
  const returned = await page.evaluate(
    () => typeof window.rf04.subscribe((...args) => (window.heard = args)),
  );
  expect(returned).toBe('undefined');
  await menu(app, '&Edit', '&Undo');
  await page.waitForFunction(() => window.heard);
  expect(await page.evaluate(() => window.heard.map(Object.keys))).toEqual([['name', 'data']]);
});

test('a picked file in a protected folder is allowed, and a folder or another origin is not', async () => {
  const { app } = await running();
  // Electron 25 never raises this event, so the test does.
  const answers = await app.evaluate(({ session }) => {
    const answers = [];
    for (const [origin, isDirectory] of [
      ['rf04://studio/', false],
      ['rf04://studio/', true],
      ['rf04://other/', false],
    ])
      session.defaultSession.emit('file-system-access-restricted', {}, { origin, isDirectory }, (answer) =>
        answers.push(answer),
      );
    return answers;
  });
  expect(answers).toEqual(['allow', 'deny', 'deny']);
});

test('the process ends though garbage is collected as it quits', async () => {
  const { app } = await start();
  const child = app.process();
  await app.evaluate(({ app }) => {
    process.mainModule.require('v8').setFlagsFromString('--expose-gc');
    app.on('quit', process.mainModule.require('vm').runInNewContext('() => gc()'));
  });
  await app.close();
  expect(child.exitCode).toBe(0);
});

test('an empty RF04_DATA_DIR counts as unset, and the data folder has the name of the product', async () => {
  const config = newProfile();
  const app = await _electron.launch({
    executablePath: PROGRAM,
    args: switches('').slice(1),
    env: { ...process.env, RF04_DATA_DIR: '', XDG_CONFIG_HOME: config },
  });
  onTestFinished(() => app.close());
  await app.firstWindow();
  expect(await app.evaluate(({ app }) => [app.name, app.getPath('userData')])).toEqual([
    'RF04 Studio',
    join(config, 'RF04 Studio'),
  ]);
});

test('files open from the command line, a second launch, the system and the menu, and come back as recent', async () => {
  const file = scratch();
  const first = file('first.json', settingsNamed('First'));
  const { app, page, profile } = await start(newProfile(), onTestFinished, [first]);
  await expectSettings(page, 'First');

  const backup = sample('backup-v1.rf04backup');
  await promisify(execFile)(PROGRAM, [...switches(profile), 'backup-v1.rf04backup'], {
    cwd: dirname(backup),
  });
  const firmware = page.getByRole('tabpanel', { name: 'Firmware', exact: true });
  await expectText(firmware, /backup-v1\.rf04backup [\d,]+ bytes/);
  expect(await button(firmware, 'Load firmware').isEnabled()).toBe(true);

  const [header, line] = readFileSync(sample('recording-v1.rf04log'), 'utf8').split('\n');
  const count = Math.ceil((2.5 * MAX_FILE_BYTES) / line.length);
  const log = file('long.rf04log', `${header}\n${`${line}\n`.repeat(count)}`);
  await app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), log);
  await expectText(page.getByRole('region', { name: 'Logs' }), `${count.toLocaleString('en')} packets`);

  const chosen = file('chosen.json', settingsNamed('Chosen'));
  await app.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, chosen);
  await menu(app, '&File', '&Open…');
  await expectSettings(page, 'Chosen');
  await app.close();

  const again = await start(profile);
  const recent = (...labels: string[]) => menu(again.app, '&File', 'Open &Recent', ...labels);
  expect(await recent()).toEqual([chosen, log, backup, first, '&Clear the List']);
  await recent(first);
  await expectSettings(again.page, 'First');
  rmSync(chosen);
  await recent(chosen);
  await expectText(again.page.getByRole('main'), 'chosen.json: There is no such file.');
  expect(await recent()).toEqual([first, log, backup, '&Clear the List']);
  await recent('&Clear the List');
  expect(await recent()).toEqual(['&Clear the List']);
});

test('a dropped recording opens, and a handed file waits for an open dialog', async () => {
  const { app, page } = await start();
  await page.evaluate(
    (text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'dropped.rf04log'));
      window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
    },
    readFileSync(sample('recording-v1.rf04log'), 'utf8'),
  );
  await expectText(page.getByRole('region', { name: 'Logs' }), '2 packets');

  await menu(app, '&File', '&Export Settings…');
  const dialog = page.getByRole('dialog');
  const path = scratch()('later.json', settingsNamed('Later'));
  await dialog.waitFor();
  await app.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), path);
  await button(dialog, 'Copy').click();
  const copied = await app.evaluate(({ clipboard }) => clipboard.readText());
  expect([copied.length > 100, copied.includes('Later')]).toEqual([true, false]);
  await page.keyboard.press('Escape');
  await expectSettings(page, 'Later');
});

test('the window comes back where it was, and a damaged position is kept and reported', async () => {
  const profile = newProfile();
  writeFileSync(join(profile, 'window.json'), '{ "format": "rf04-win');
  const { app, page } = await start(profile);
  await expectText(page.getByRole('main'), /window\.json.* is kept as/);
  expect(readdirSync(profile)).toContainEqual(expect.stringMatching(/^window\.json\.damaged/));
  const bounds = { x: 130, y: 70, width: 1210, height: 730 };
  await app.evaluate(
    ({ BrowserWindow }, bounds) => BrowserWindow.getAllWindows()[0].setBounds(bounds),
    bounds,
  );
  await app.close();
  const again = await start(profile);
  expect(
    await again.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds()),
  ).toEqual(bounds);
});

test('About gives the version, and a crashed page is loaded again with a message', async () => {
  const { app } = await start();
  await app.evaluate(({ dialog }) => {
    dialog.showMessageBox = async (_, options) => (globalThis.about = options);
  });
  await menu(app, '&Help', '&About RF04 Studio');
  expect(await app.evaluate(() => globalThis.about.message)).toMatch(/^RF04 Studio \d+\.\d+/);

  await app.evaluate(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await new Promise((resolve) => webContents.once('did-finish-load', resolve));
  });
  // Playwright gives up on a page that has crashed.
  const text = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
    );
  await expect.poll(text, PATIENCE).toMatch(/studio firmware[^]*The window stopped \(killed\)/);
  const child = app.process();
  await app.close();
  expect(child.exitCode).toBe(0);
});
