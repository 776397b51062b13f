/** The packaged app's log with a million packets, beside the same window with few, and beside tshark. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron, type ElectronApplication, type Page } from 'playwright-core';
import type { Bridge, CallName, Input, Output } from '../core/api/contract';
import { NO_FILTER } from '../core/log/packets';
import { usualConfig } from '../core/radio/presets';
import { WORD, writeLongRecording } from './long-recording';

const SIZES = { few: 1e4, many: 1e6 };
const WATCH_MS = 15_000;
const WARM_MS = 5000;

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

const logged = async (page: Page): Promise<number> => (await call(page, 'getState', {})).log.rows;

/** Scrolls by a page at each frame, and jumps far once a second. */
const FRAME_GAPS = `new Promise((resolve) => {
  const [times, list] = [[], document.querySelector('.packets .scroller')];
  const frame = (time) => {
    const step = times.push(time) % 60 ? list.clientHeight : list.scrollHeight / 7;
    list.scrollTop = (list.scrollTop + step) % (list.scrollHeight - list.clientHeight);
    if (time - times[0] < ${WATCH_MS}) requestAnimationFrame(frame);
    else resolve(times.slice(1).map((next, index) => next - times[index]));
  };
  requestAnimationFrame(frame);
})`;

async function untilScanned(page: Page): Promise<void> {
  while ((await call(page, 'getState', {})).log.searching) await sleep(20);
}

async function watch(app: ElectronApplication, page: Page, name: string): Promise<Record<string, number>> {
  await call(page, 'openRecording', { name });
  await untilScanned(page);
  const test = call(page, 'runPerTest', {
    sender: 'A',
    receiver: 'B',
    config: usualConfig('CC1101'),
    packets: 1e6,
    length: 20,
  });
  await sleep(WARM_MS);
  const gaps = (await page.evaluate<number[]>(FRAME_GAPS)).sort((a, b) => a - b);
  const metrics = await app.evaluate((electron) => electron.app.getAppMetrics());
  await call(page, 'cancelTask', { board: 'A' });
  await test;
  return {
    'packets in the log': await logged(page),
    'frames a second': (gaps.length * 1e3) / WATCH_MS,
    '99th percentile frame, ms': gaps[Math.floor(0.99 * gaps.length)],
    'longest frame, ms': gaps.at(-1)!,
    'memory of all processes, MB': metrics.reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0),
  };
}

/** How long the boards' thread goes without answering while a full trace is exported, beside the whole export. */
async function exportFullTrace(page: Page): Promise<void> {
  await call(page, 'recordTrace', { board: 'A', on: true });
  await call(page, 'setSpeed', { speed: 'max' });
  await call(page, 'runPerTest', {
    sender: 'A',
    receiver: 'B',
    config: usualConfig('CC1101'),
    packets: 2000,
    length: 200,
  });
  await call(page, 'setSpeed', { speed: 'real' });
  const [total, longest] = await page.evaluate<number[]>(`(async () => {
    let [done, longest] = [false, 0];
    const started = performance.now();
    rf04.exportTrace({ board: 'A', format: 'sigrok.vcd' }).then(() => (done = true));
    for (let asked = started; ; asked = performance.now()) {
      await rf04.getPanels({});
      if (done) return [performance.now() - started, longest];
      longest = Math.max(longest, performance.now() - asked);
    }
  })()`);
  const { events } = (await call(page, 'getTrace', { board: 'A' }))!;
  console.log(
    `Trace of ${events} events: exported in ${Math.round(total)} ms; longest wait ${Math.round(longest)} ms; ratio ${(longest / total).toFixed(3)}`,
  );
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
  await untilScanned(page);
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
  await page.getByRole('tab', { name: 'PER', exact: true }).click();
  await sleep(3000);
  const few = await watch(app, page, 'few.rf04log');
  const many = await watch(app, page, 'many.rf04log');
  const rows = Object.keys(few).map((name) => [
    name,
    {
      few: Math.round(few[name]),
      many: Math.round(many[name]),
      ratio: Number((many[name] / few[name]).toFixed(2)),
    },
  ]);
  console.table(Object.fromEntries(rows));

  await exportFullTrace(page);
  await searchBesideTshark(page, join(folder, 'log.pcapng'));
}

async function main(executablePath = 'release/linux-unpacked/rf04-studio'): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'rf04-benchmark-'));
  mkdirSync(join(folder, 'recordings'));
  for (const [name, packets] of Object.entries(SIZES))
    writeLongRecording(join(folder, 'recordings', `${name}.rf04log`), packets);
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
