import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../core/common/numbers';
import type { Run } from '../core/per/runs';
import { CRC_START, crcStep } from '../core/radio/coding';
import { writeLongRecording } from './long-recording';
import { type Figure, medianRun, type Outcome, rf04, type Setting, timed } from './measure';

const TI_LINK2 = 'link2_868_CC1101_bootloader.hex';
export const secondsText = (seconds: number): string => `${seconds.toFixed(2)} s`;
const emulatedSeconds = ({ stdout }: Outcome): number => JSON.parse(stdout).emulatedSeconds;

export function play({ scratch }: Setting, boards: object, steps: object[]): Outcome {
  const path = join(scratch, 'scenario.yaml');
  writeFileSync(path, JSON.stringify({ boards, steps }));
  return medianRun(() => rf04(['run', path, '--json']));
}

export function againstRealTime(measure: string, run: Outcome, emulated = emulatedSeconds(run)): Figure {
  return {
    measure,
    ours: secondsText(run.seconds),
    peer: `${secondsText(emulated)} emulated`,
    ratio: emulated / run.seconds,
  };
}

function buildCrc({ scratch }: Setting, rounds: number): string {
  let crc = CRC_START;
  for (let index = 0; index < rounds * 256; index++) crc = crcStep(crc, index & 0xff);
  timed('sdcc', ['-mmcs51', `-DROUNDS=${rounds}`, `-DEXPECTED=${crc}u`, join(__dirname, 'crc.c')], scratch);
  return join(scratch, 'crc.ihx');
}

/** ucsim would take minutes over the long run, so its rate comes from the short one. */
export function cpu(setting: Setting): Figure[] {
  const [short, long] = [2000, 40_000];
  const image = buildCrc(setting, short);
  const finished = /([\dA-F]+)\s+_finished\b/.exec(
    readFileSync(join(setting.scratch, 'crc.map'), 'latin1'),
  )![1];
  const commands = [`break 0x${finished}`, 'run', 'state', 'quit'].flatMap((command) => ['-e', command]);
  const ucsim = timed('s51', ['-t', 'C52', '-b', '-q', ...commands, image]);
  const perRound = Number(/Inst=\s*(\d+)/.exec(ucsim.stdout)![1]) / short / 1e6;
  const theirs = (perRound * short) / ucsim.seconds;
  return [short, long].map((rounds) => {
    const boards = { a: { chip: 'CC1101', firmware: buildCrc(setting, rounds) } };
    const { seconds } = play(setting, boards, [
      { board: 'a', expect: { leds: { red: true } }, within: '1000s' },
    ]);
    const ours = (perRound * rounds) / seconds;
    return {
      measure: `CRC-16, ${Math.round(perRound * rounds)} million instructions`,
      ours: `${ours.toFixed(0)} M/s`,
      peer: `ucsim ${theirs.toFixed(1)} M/s`,
      ratio: ours / theirs,
    };
  });
}

/** One board sends 1,000 packets with Link2, and every other receives them. */
function broadcast(setting: Setting, firmware: string, count: number): Outcome {
  const [sender, ...receivers] = range(count).map((index) => `b${index}`);
  const quick = { hold: '30ms' };
  const moves = (board: string, ...list: [string, number][]): object[] => [
    ...list.map(([joystick, times]) => ({ board, joystick, times, ...quick })),
    { board, press: 's1' },
  ];
  return play(
    setting,
    Object.fromEntries([sender, ...receivers].map((name) => [name, { chip: 'CC1101', firmware }])),
    [
      ...receivers.flatMap((board) => moves(board, ['down', 2], ['right', 1], ['down', 1])),
      ...moves(sender, ['down', 1], ['right', 9], ['down', 2]),
      // Among many receivers one may well lose a packet, to a sync word that it finds in noise.
      { board: receivers[0], expect: { lcd: 'Received: 1000' }, within: '120s' },
    ],
  );
}

export function link2(setting: Setting): Figure[] {
  const { ti } = setting;
  const found =
    ti && readdirSync(ti, { recursive: true, encoding: 'utf8' }).find((name) => name.endsWith(TI_LINK2));
  if (ti && !found) throw new Error(`There is no ${TI_LINK2} in ${ti}.`);
  return [
    ...(found ? [againstRealTime("Two boards, TI's Link2", broadcast(setting, join(ti, found), 2))] : []),
    againstRealTime('Two boards, our Link2', broadcast(setting, 'link2', 2)),
  ];
}

export function per(): Figure[] {
  const args = ['per', '--emulate', '--packets', '10000', '--length', '20', '--rate', '250k', '--json'];
  return [
    againstRealTime(
      'PER test, 10,000 packets',
      medianRun(() => rf04(args)),
    ),
  ];
}

export function sweep(): Figure[] {
  const range = ['--from', '98', '--to', '110', '--step', '1'];
  const run = medianRun(() =>
    rf04(['sweep', 'path-loss', '--emulate', '--packets', '1000', ...range, '--json']),
  );
  const { points } = JSON.parse(run.stdout) as Run;
  const seconds = points.reduce((sum, { result }) => sum + result.emulatedSeconds!, 0);
  return [againstRealTime('Sweep, 13 points of 1,000 packets', run, seconds)];
}

export function pcapng({ scratch }: Setting): Figure[] {
  const recording = join(scratch, 'long.rf04log');
  writeLongRecording(recording, 100_000);
  const [ours, csv] = ['pcapng', 'csv'].map(
    (format) =>
      medianRun(() => {
        const file = join(scratch, `export.${format}`);
        rmSync(file, { force: true });
        return rf04(['log', recording, '-o', file]);
      }).seconds,
  );
  return [
    {
      measure: 'pcapng export, 100,000 packets',
      ours: secondsText(ours),
      peer: `CSV: ${secondsText(csv)}`,
      ratio: csv / ours,
    },
  ];
}

export function boards(setting: Setting): Figure[] {
  const counts = [2, 8, 16, 20];
  const runs = counts.map((count) => broadcast(setting, 'link2', count));
  const costs = runs.map((run, index) => (1e3 * run.seconds) / emulatedSeconds(run) / counts[index]);
  return [
    againstRealTime('16 boards, our Link2', runs[counts.indexOf(16)]),
    ...counts.slice(1).map((count, index) => ({
      measure: `Cost of a board and second, among ${count}`,
      ours: `${costs[index + 1].toFixed(0)} ms`,
      peer: `among 2: ${costs[0].toFixed(0)} ms`,
      ratio: costs[index + 1] / costs[0],
    })),
  ];
}

export function memory({ scratch }: Setting): Figure[] {
  const hook = join(scratch, 'peak.cjs');
  writeFileSync(hook, "process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS}`));");
  const test = (packets: number): Outcome =>
    rf04(
      [
        'per',
        '--emulate',
        '--packets',
        String(packets),
        '--record',
        join(scratch, `${packets}.rf04log`),
        '--json',
      ],
      ['--require', hook],
    );
  const perSecond = 2000 / emulatedSeconds(test(2000));
  const [short, long] = [360, 3600].map((seconds) => {
    const run = test(Math.ceil(perSecond * seconds * 1.02));
    return {
      minutes: Math.round(emulatedSeconds(run) / 60),
      megabytes: Number(/peak (\d+)/.exec(run.stderr)![1]) / 1024,
    };
  });
  return [
    {
      measure: `Peak memory, ${long.minutes} minutes of recorded traffic`,
      ours: `${long.megabytes.toFixed(0)} MB`,
      peer: `${short.minutes} minutes: ${short.megabytes.toFixed(0)} MB`,
      ratio: long.megabytes / short.megabytes,
    },
  ];
}
