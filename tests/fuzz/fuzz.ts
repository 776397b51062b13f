/** npm run fuzz -- [targets] [--seconds N] [--seed N] [--replay FILE] */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { flood, FLOOD_SIZES, mutants } from './inputs';
import { Sandbox } from './sandbox';
import type { Target } from './target';
import { TARGETS } from './targets';

const FINDINGS = join(__dirname, '../../test-results/fuzz');
const FLOOD_EVERY = 400;

/** Every flood at every size, then mutants for that long. */
function* inputsFor(target: Target, seed: number, seconds: number): Generator<Buffer> {
  for (const shape of target.floods) for (const size of FLOOD_SIZES) yield flood(shape, size);
  const end = performance.now() + seconds * 1e3;
  for (const input of mutants(target, seed, FLOOD_EVERY)) {
    if (performance.now() > end) return;
    yield input;
  }
}

async function fuzz(name: string, inputs: Iterable<Buffer>, seed: number): Promise<void> {
  const sandbox = new Sandbox(name);
  const known = new Set<string>();
  let [count, accepted, failed, slowestMs] = [0, 0, 0, 0];
  for (const input of inputs) {
    const verdict = await sandbox.judge(input);
    count++;
    if (!('problem' in verdict)) {
      accepted += Number(verdict.accepted);
      slowestMs = Math.max(slowestMs, verdict.ms);
      continue;
    }
    failed++;
    process.exitCode = 1;
    const path = join(FINDINGS, `${name}-${seed}-${count}`);
    mkdirSync(FINDINGS, { recursive: true });
    writeFileSync(path, input);
    console.log(
      `${path} (${input.length} bytes): ${known.has(verdict.problem) ? verdict.problem.split('\n')[0] : verdict.problem}`,
    );
    known.add(verdict.problem);
  }
  sandbox.close();
  console.log(
    `${name}: ${count} inputs, ${accepted} accepted, ${failed} failed; the slowest of the rest took ${Math.round(slowestMs)} ms of CPU`,
  );
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      seconds: { type: 'string', default: '25' },
      seed: { type: 'string', default: '1' },
      replay: { type: 'string' },
    },
  });
  const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
  if (!(seconds >= 0) || !Number.isInteger(seed)) throw new Error('--seconds and --seed take numbers.');
  const names = Object.keys(TARGETS);
  if (!positionals.every((name) => names.includes(name)))
    throw new Error(`The targets are ${names.join(', ')}.`);
  for (const name of positionals.length ? positionals : names)
    await fuzz(
      name,
      values.replay ? [readFileSync(values.replay)] : inputsFor(TARGETS[name], seed, seconds),
      seed,
    );
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 2;
});
