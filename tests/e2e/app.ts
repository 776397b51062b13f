import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, onTestFailed, onTestFinished } from 'vitest';
import { formatIntelHex, type Memory } from '../../core/firmware/intel-hex';
import { SLOW } from '../support/slow';

const ROOT = join(__dirname, '../..');
export const PATIENCE = { timeout: 30_000 };

/** Finding by role is slow enough to hold up the start, so this waits for the plain text. */
export async function waitForBoards(page: Page) {
  const ready = () =>
    [0, 1].every((index) =>
      document.querySelector('.boards')?.children[index]?.textContent.includes('studio firmware'),
    );
  await page.waitForFunction(ready, null, { polling: 50 });
}

type Defer = (cleanUp: () => Promise<void>) => void;

/** Starts the packaged app with a profile of its own, and waits for its two boards. */
export async function launch(
  profile = mkdtempSync(join(tmpdir(), 'rf04-profile-')),
  defer: Defer = onTestFinished,
) {
  const app = await _electron.launch({
    executablePath: join(ROOT, 'release/linux-unpacked/rf04-studio'),
    args: [`--user-data-dir=${profile}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  });
  const page = await app.firstWindow();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  defer(async () => {
    await app.close();
    expect(errors).toEqual([]);
  });
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1280, 800));
  await waitForBoards(page);
  return { app, page, profile };
}

/** One launch for the tests of a file that can follow each other in any order. A failure gives the next a new one. */
export function shared<T>(start: (profile: undefined, defer: Defer) => Promise<T>) {
  let started: Promise<T> | undefined;
  let cleanUp: (() => Promise<void>) | undefined;
  const end = () => {
    const last = cleanUp;
    started = cleanUp = undefined;
    return last?.();
  };
  afterAll(end);
  return () => {
    onTestFailed(end);
    return (started ??= start(undefined, (given) => (cleanUp = given)));
  };
}

/** A board's button is named by all that it shows, so "Board A" stands for the whole. */
export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', {
    name: /^Board [A-Z]$/.test(name) ? new RegExp(`^${name}\\b`) : name,
    exact: true,
  });
export const textbox = (scope: Page | Locator, name: string) =>
  scope.getByRole('textbox', { name, exact: true });
export const panel = (page: Page, board: string) =>
  page.getByRole('region', { name: `Panel of board ${board}` });

export async function openTab(page: Page, name: string) {
  await page.getByRole('tab', { name, exact: true }).click();
  return page.getByRole('tabpanel', { name, exact: true });
}

export async function enter(field: Locator, text: string) {
  await field.fill(text);
  await field.press('Enter');
}

export function expectText(locator: Locator, text: string | RegExp) {
  return expect.poll(async () => (await locator.innerText()).replace(/\s+/g, ' '), PATIENCE).toMatch(text);
}

export function expectLcd(page: Page, board: string, text: string) {
  return expect
    .poll(() => panel(page, board).locator('.lcd').getAttribute('aria-label'), PATIENCE)
    .toBe(`LCD: ${text}`);
}

export async function chooseFile(
  page: Page,
  opener: Locator,
  file: string | string[] | { name: string; mimeType: string; buffer: Buffer },
) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), opener.click()]);
  await chooser.setFiles(file);
}

/** Under RF04_SLOW, leaves a picture in test-results/, in both themes, for a person to look at. */
export async function screenshot(page: Page, name: string) {
  if (!SLOW) return;
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: join(ROOT, 'test-results', `${name}-${colorScheme}.png`) });
  }
}

export const hexFile = (name: string, image: Memory) => ({
  name,
  mimeType: 'text/plain',
  buffer: Buffer.from(formatIntelHex(image)),
});

/** From here on the save dialog answers with `path`, as if its overwrite question had been confirmed. Null cancels. */
export function saveTo(app: ElectronApplication, path: string | null) {
  return app.evaluate(({ dialog }, path) => {
    dialog.showSaveDialog = async (_, { defaultPath }) => {
      globalThis.suggested = defaultPath;
      return { canceled: !path, filePath: path ?? '' };
    };
  }, path);
}

/** Answers the save dialog that `action` opens, and returns the file. */
export async function saved(app: ElectronApplication, action: () => Promise<unknown>) {
  const path = join(mkdtempSync(join(tmpdir(), 'rf04-saved-')), 'file');
  await saveTo(app, path);
  await action();
  await expect.poll(() => existsSync(path), PATIENCE).toBe(true);
  return readFileSync(path);
}

export const choose = (scope: Page | Locator, name: string, label: string) =>
  scope.getByRole('combobox', { name, exact: true }).selectOption({ label });

/** Chooses from one of the page's own menus. */
export async function pick(scope: Page | Locator, name: string | RegExp, item: string | RegExp) {
  const opener = scope.getByRole('button', { name, exact: true });
  await opener.click();
  await opener.page().getByRole('menuitem', { name: item, exact: true }).click();
}

/** Opens one of the details of the line at the top. */
export async function openDetails(page: Page, name: 'Add a board' | 'Emulated air' | 'Settings in use') {
  await page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
  return page.getByRole('dialog', { name });
}

/** Clicks the item at the end of the labels, and returns what its submenu has. */
export function menu(app: ElectronApplication, ...labels: string[]) {
  return app.evaluate(({ Menu }, labels) => {
    let item = { submenu: Menu.getApplicationMenu() };
    for (const label of labels) item = item.submenu.items.find((other) => other.label === label);
    if (!item.submenu) item.click();
    return item.submenu?.items.map(({ label }) => label).filter(Boolean);
  }, labels);
}
