/** The packaged app's log with a million packets, beside the same window with few, and beside tshark. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type ElectronApplication, type Page } from 'playwright-core';
import type { Bridge, CallName, Input, Output } from '../core/api/contract';
import { NO_FILTER } from '../core/log/packets';
import { presetConfig, presetsFor } from '../core/radio/presets';

const PACKETS = 1e6;
const WATCH_MS = 15_000;
const WORD = 'needle';

async function call<Name extends CallName>(
  page: Page,
  name: Name,
  input: Input<Name>,
): Promise<Output<Name>> {
  const reply = await page.evaluate(
    ([method, argument]) =>
      (
        globalThis as unknown as { rf04: Record<string, (input: unknown) => ReturnType<Bridge['getState']>> }
      ).rf04[method](argument),
    [name, input] as [string, unknown],
  );
  if ('failure' in reply) throw new Error(reply.failure.message);
  return reply.value as Output<Name>;
}

const logged = async (page: Page): Promise<number> => (await call(page, 'getState', {})).log.count;

const FRAME_GAPS = `new Promise((resolve) => {
  const times = [];
  const frame = (time) => times.push(time) && time - times[0] < ${WATCH_MS}
    ? requestAnimationFrame(frame)
    : resolve(times.slice(1).map((next, index) => next - times[index]));
  requestAnimationFrame(frame);
})`;

async function watch(app: ElectronApplication, page: Page): Promise<Record<string, number>> {
  await call(page, 'setSpeed', { speed: 'real' });
  await sleep(2000);
  const before = await logged(page);
  const gaps = (await page.evaluate<number[]>(FRAME_GAPS)).sort((a, b) => a - b);
  const after = await logged(page);
  const metrics = await app.evaluate((electron) => electron.app.getAppMetrics());
  return {
    'packets in the log': after,
    'new packets a second': ((after - before) * 1e3) / WATCH_MS,
    'frames a second': (gaps.length * 1e3) / WATCH_MS,
    '99th percentile frame, ms': gaps[Math.floor(0.99 * gaps.length)],
    'memory of all processes, MB': metrics.reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0),
  };
}

async function searchBesideTshark(page: Page, capture: string): Promise<void> {
  for (
    let piece = await call(page, 'exportLog', { format: 'pcapng' });
    ;
    piece = await call(page, 'exportLog', { format: null })
  ) {
    appendFileSync(capture, Buffer.from(piece.base64, 'base64'));
    if (piece.done) break;
  }
  const started = performance.now();
  await call(page, 'filterLog', { ...NO_FILTER, search: WORD });
  while ((await call(page, 'getState', {})).log.searching) await sleep(20);
  const searched = performance.now();
  const tshark = spawnSync('tshark', ['-r', capture, '-Y', `frame contains "${WORD}"`], { encoding: 'utf8' });
  if (tshark.status !== 0) throw new Error('tshark did not run. Install it to compare the search.');
  const [ours, theirs] = [searched - started, performance.now() - searched];
  console.log(
    `Search: ${await logged(page)} found in ${Math.round(ours)} ms; tshark ${tshark.stdout.trim().split('\n').length} in ${Math.round(theirs)} ms; ratio ${(ours / theirs).toFixed(2)}`,
  );
}

async function run(app: ElectronApplication, folder: string): Promise<void> {
  const page = await app.firstWindow();
  await page.getByRole('tab', { name: 'Packets', exact: true }).click();
  await sleep(3000);
  const { bands, modems } = presetsFor('CC1101');
  const config = presetConfig('CC1101', bands[0], modems.at(-1)!);
  const request = { board: 'A', config, sequence: true, intervalMs: 1 };
  await call(page, 'sendPackets', { ...request, payload: [...Buffer.from(WORD)], count: 5 });
  // Each packet is logged three times: as sent, on the air and as received.
  const receiving = call(page, 'receivePackets', { board: 'B', config });
  const sending = call(page, 'sendPackets', { ...request, payload: 6, count: 0 });

  const few = await watch(app, page);
  await call(page, 'setSpeed', { speed: 'max' });
  while ((await logged(page)) < PACKETS) await sleep(1000);
  const many = await watch(app, page);
  const rows = Object.keys(few).map((name) => [
    name,
    {
      few: Math.round(few[name]),
      many: Math.round(many[name]),
      ratio: Number((many[name] / few[name]).toFixed(2)),
    },
  ]);
  console.table(Object.fromEntries(rows));

  for (const board of ['A', 'B']) await call(page, 'cancelTask', { board });
  await Promise.all([sending, receiving]);
  await searchBesideTshark(page, join(folder, 'log.pcapng'));
}

async function main(executablePath = 'release/linux-unpacked/rf04-studio'): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'rf04-benchmark-'));
  const app = await _electron.launch({
    executablePath,
    args: [`--user-data-dir=${folder}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  });
  try {
    await run(app, folder);
  } finally {
    await app.close();
    rmSync(folder, { recursive: true });
  }
}

void main(process.argv[2]);
