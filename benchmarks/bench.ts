/** npm run bench -- [names] [--ti FOLDER] [--arduino FOLDER]. Each figure is a ratio to a peer that is measured in the same run. */
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../core/common/errors';
import { table } from '../core/report/text/table';
import { arduino } from './arduino';
import { boards, cpu, link2, memory, pcapng, per, sweep } from './emulator';
import type { Figure, Setting } from './measure';
import { signals } from './signals';
import { source } from './source';
import { app, calc } from './start-up';

const BENCHMARKS: Record<string, (setting: Setting) => Figure[] | Promise<Figure[]>> = {
  cpu,
  link2,
  per,
  sweep,
  pcapng,
  boards,
  arduino,
  calc,
  source,
  signals,
  memory,
  app,
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { ti: { type: 'string' }, arduino: { type: 'string' } },
    allowPositionals: true,
  });
  const scratch = mkdtempSync(join(tmpdir(), 'rf04-benchmark-'));
  const figures: Figure[] = [];
  for (const name of positionals.length ? positionals : Object.keys(BENCHMARKS)) {
    console.error(`Measuring ${name}`);
    try {
      if (!BENCHMARKS[name]) throw new Error(`Choose among ${Object.keys(BENCHMARKS).join(', ')}.`);
      figures.push(
        ...(await BENCHMARKS[name]({
          scratch,
          ti: values.ti && resolve(values.ti),
          arduino: values.arduino && resolve(values.arduino),
        })),
      );
    } catch (error) {
      console.error(`Not measured: ${messageOf(error)} docs/performance.md says what it needs.`);
      process.exitCode = 1;
    }
  }
  rmSync(scratch, { recursive: true, force: true });
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  const rows = figures.map(({ measure, ours, peer, ratio }) => [
    measure,
    ours,
    peer,
    String(Number(ratio.toPrecision(3))),
  ]);
  console.log(table([['Measure', 'Ours', 'Peer', 'Ratio'], ...rows]));
}

void main();
