/** tsx scripts/start-once.ts PROGRAM: an installed app must run a command, and open its window on two boards. */
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { messageOf } from '../core/common/errors';

const PATIENCE_MS = 60_000;
const AS_ROOT = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

async function startOnce(program: string): Promise<void> {
  const args = [...AS_ROOT, 'per', '--emulate', '--packets', '10', '--json'];
  const { received } = JSON.parse(execFileSync(program, args, { encoding: 'utf8', timeout: PATIENCE_MS }));
  if (received !== 10) throw new Error(`The command received ${received} of 10 packets.`);

  const profile = mkdtempSync(join(tmpdir(), 'rf04-start-'));
  const portFile = join(profile, 'DevToolsActivePort');
  const app = spawn(program, [...AS_ROOT, `--user-data-dir=${profile}`, '--remote-debugging-port=0'], {
    stdio: 'ignore',
  });
  try {
    for (const end = Date.now() + PATIENCE_MS; !existsSync(portFile) && Date.now() < end;) await sleep(200);
    const [port] = readFileSync(portFile, 'utf8').split('\n');
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`, { noDefaults: true });
    const [context] = browser.contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await page.getByText('studio firmware').nth(1).waitFor({ timeout: PATIENCE_MS });
    await browser.close();
  } finally {
    app.kill();
  }
  console.log('The command ran, and the window showed its two boards.');
}

startOnce(process.argv[2]).catch((error) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
