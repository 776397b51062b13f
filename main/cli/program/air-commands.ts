import { type Command, Option } from 'commander';
import { LOG_FORMATS } from '../../../core/api/state';
import { MAX_PACKET_LENGTH, MAX_PACKETS } from '../../../core/jobs/plan';
import { ENGINE_KINDS, MAX_INTERVAL_MS, READING_MS } from '../../../core/jobs/traffic';
import type { SweepVariable } from '../../../core/per/sweeps';
import { parseHexBytes, QUANTITIES, type Quantity } from '../../../core/units/quantity';
import { leaf, withBoardOptions, withSetOptions } from './common-options';
import { integer, quantity, withRadioOptions } from './radio-options';

type Parser = (text: string) => number;

/** A quantity under another name, with narrower limits. */
const limited = (
  kind: Quantity,
  name: string,
  min: number,
  max: number,
  unit: string,
  example: string,
): Parser =>
  quantity({ ...kind, name, min, max, example, range: `${min} to ${max} ${unit}, like ${example}` });

const seconds = (name: string, min: number, max: number): Parser =>
  limited(QUANTITIES.duration, name, min, max, 's', '250ms');

/** 0 stands for no end. */
const countOrEndless =
  (name: string): Parser =>
  (text) =>
    text.toLowerCase() === 'endless' ? 0 : integer(name, 0, MAX_PACKETS)(text);

export const DURATION = seconds('duration', 0.001, QUANTITIES.duration.max);
const LENGTH = integer('packet length', 1, MAX_PACKET_LENGTH);
const CHANNEL = integer('channel', 0, 255);
const DECIBELS = limited(QUANTITIES.pathLoss, 'step', 0.01, 100, 'dB', '2dB');
const HERTZ_STEP = quantity({
  ...QUANTITIES.offset,
  name: 'step',
  min: 100,
  range: '100 Hz to 100 MHz, like 10kHz',
  example: '10kHz',
});
const UNTIL_STOPPED = '(default: until Ctrl+C; 1s when emulated)';

/** The options that set registers, apart from the two that the stand-alone tester's menu has too. */
// prettier-ignore
const FINE_SETTINGS = [
  'settings', 'set', 'receiverSettings', 'receiverSet', 'modulation', 'deviation', 'bandwidth', 'spacing', 'channel',
  'power', 'ramp', 'field',
];

/** An interferer is placed by settings that the command line gives. */
const INTERFERER = ['interfererOffset', 'interfererLevel', 'interfererKind'];

/** The type of each end, and of the step. */
const SWEEPS: Record<SweepVariable, { name: string; what: string; end: Parser; step: Parser }> = {
  power: { name: 'power', what: "the chip's power levels", end: quantity(QUANTITIES.power), step: DECIBELS },
  channel: { name: 'channel', what: 'channels', end: CHANNEL, step: integer('step', 1, 255) },
  length: {
    name: 'length',
    what: 'packet lengths',
    end: LENGTH,
    step: integer('step', 1, MAX_PACKET_LENGTH),
  },
  pathLoss: {
    name: 'path-loss',
    what: 'emulated path loss',
    end: quantity(QUANTITIES.pathLoss),
    step: DECIBELS,
  },
  offset: {
    name: 'offset',
    what: "the sender's frequency offset",
    end: quantity(QUANTITIES.offset),
    step: HERTZ_STEP,
  },
  bandwidth: {
    name: 'bandwidth',
    what: "the receiver's filters",
    end: quantity(QUANTITIES.bandwidth),
    step: HERTZ_STEP,
  },
  interfererLevel: {
    name: 'interferer-level',
    what: "an emulated interferer's level",
    end: quantity(QUANTITIES.level),
    step: DECIBELS,
  },
};

/** A command that puts radios on the air. */
export function job(parent: Command, name: string, description: string, boards?: string): Command {
  return withSetOptions(
    withRadioOptions(withBoardOptions(leaf(parent, name, description), boards)).option(
      '--settings <file>',
      'radio settings; RF options change them further',
    ),
  )
    .addOption(
      new Option('--engine <kind>', "who works the radio (default: the board's firmware, if it can)").choices(
        ENGINE_KINDS,
      ),
    )
    .option('--path-loss <dB>', 'between emulated boards (default: 60dB)', quantity(QUANTITIES.pathLoss))
    .option('--seed <number>', 'for the emulated noise (default: 1)', integer('seed', 0, 2 ** 32 - 1));
}

function packetJob(parent: Command, name: string, description: string, boards?: string): Command {
  return job(parent, name, description, boards).option('--record <file>', 'write the packets to a new file');
}

function perJob(parent: Command, name: string, description: string): Command {
  return packetJob(parent, name, description, 'the sender; again for the receiver')
    .option('--packets <number>', 'how many to send', integer('number of packets', 1, MAX_PACKETS), 100)
    .option('--length <bytes>', 'payload length', LENGTH, 20)
    .option(
      '--max-per <ratio>',
      'exit with 1 if the PER is above this, such as 0.01 or 1%',
      quantity(QUANTITIES.ratio),
    )
    .option(
      '--offset <frequency>',
      "emulated: the sender's carrier is off by this, like -40kHz",
      quantity(QUANTITIES.offset),
    )
    .option(
      '--crystal-error <ppm>',
      "emulated: the sender's crystal is off by this, like 100ppm",
      quantity(QUANTITIES.crystalError),
    )
    .option(
      '--interferer-offset <frequency>',
      "emulated: a third signal, this far from the sender's carrier",
      quantity(QUANTITIES.offset),
    )
    .option('--interferer-level <dBm>', 'its level at the receiver', quantity(QUANTITIES.level))
    .addOption(
      new Option(
        '--interferer-kind <kind>',
        'modulated like the sender (the default), or a plain carrier',
      ).choices(['same', 'carrier']),
    )
    .option('-o, --output <file>', 'write a report: .csv, .json or .html');
}

function addPacketCommands(program: Command): void {
  packetJob(program, 'tx', 'send packets')
    .addOption(
      new Option('--text <text>', 'the payload, as UTF-8 (default: Hello)').conflicts(['hex', 'random']),
    )
    .addOption(
      new Option('--hex <bytes>', 'the payload, such as "01 A5 FF"')
        .argParser(parseHexBytes)
        .conflicts('random'),
    )
    .option('--random <bytes>', 'that many random bytes, new for each packet', LENGTH)
    .option('--sequence', 'put a 16-bit count in front of the payload')
    .option('--count <number>', 'how many to send, or "endless"', countOrEndless('number of packets'), 1)
    .addOption(
      new Option('--interval <time>', 'between packets')
        .argParser(seconds('interval', 0, MAX_INTERVAL_MS / 1e3))
        .default(0.1, '100ms'),
    )
    .action(async (options) => (await import('../commands/tx')).tx(options));

  packetJob(program, 'rx', 'print packets as they arrive')
    .option(
      '--count <number>',
      'stop after that many good packets, or "endless"',
      countOrEndless('number of packets'),
    )
    .option('--duration <time>', 'stop after that long', DURATION)
    .option('--length <bytes>', 'where a packet ends, in infinite length mode', LENGTH)
    .option('--signal <file>', 'emulated: the partner plays this raw signal')
    .action(async (options) => (await import('../commands/rx')).rx(options));
}

function addContinuousCommands(program: Command): void {
  job(program, 'carrier', 'transmit without a break')
    .option('--modulated', 'send random data in place of a plain carrier')
    .option('--duration <time>', `how long ${UNTIL_STOPPED}`, DURATION)
    .action(async (options) => (await import('../commands/carrier')).carrier(options));

  job(program, 'rssi', 'print the signal level on one channel')
    .option('--duration <time>', `how long ${UNTIL_STOPPED}`, DURATION)
    .addOption(
      new Option('--interval <time>', 'the time that one line sums up')
        .argParser(seconds('interval', READING_MS / 1e3, 3600))
        .default(0.1, '100ms'),
    )
    .action(async (options) => (await import('../commands/rssi')).rssi(options));

  job(program, 'scan', 'measure the signal level on a range of channels')
    .option('--from <channel>', 'the first channel', CHANNEL, 0)
    .option('--to <channel>', 'the last channel (default: 20 further on)', CHANNEL)
    .addOption(
      new Option('--span <frequency>', 'scan this far around the carrier, in place of channels')
        .argParser(quantity(QUANTITIES.span))
        .conflicts(['from', 'to']),
    )
    .option(
      '--passes <number>',
      'how often to cross the range, or "endless"',
      countOrEndless('number of passes'),
      10,
    )
    .addOption(new Option('--csv', 'print CSV in place of the table').conflicts('json'))
    .option('-o, --output <file>', 'write a .csv file')
    .action(async (options) => (await import('../commands/scan')).scan(options));
}

function addPerCommands(program: Command): void {
  perJob(program, 'per', 'measure the packet error rate between two boards')
    .option('--receiver-settings <file>', 'other settings for the receiver; RF options leave them alone')
    .option('--receiver-set <number>', 'which set in that file', integer('number of the set', 1, 100_000))
    .addOption(
      new Option('--own-settings', 'use the registers that each board already has').conflicts([
        ...FINE_SETTINGS,
        ...INTERFERER,
        'frequency',
        'rate',
      ]),
    )
    .addOption(
      new Option('--stand-alone <role>', "take one role in the firmware's own test, with one board")
        .choices(['master', 'slave'])
        .conflicts([...FINE_SETTINGS, ...INTERFERER, 'ownSettings', 'engine']),
    )
    .action(async (options) => (await import('../commands/per')).per(options));

  const sweep = program.command('sweep').description('measure the packet error rate over a range');
  for (const variable of Object.keys(SWEEPS) as SweepVariable[]) {
    const { name, what, end, step } = SWEEPS[variable];
    const command = perJob(sweep, name, `PER over ${what}`)
      .option('--from <value>', 'the first value (default: to suit the settings)', end)
      .option('--to <value>', 'the last value', end)
      .option('--step <value>', 'the distance between values', step)
      .action(async (options) => (await import('../commands/sweep')).sweep(variable, options));
    // A fixed value for what is being swept would be ignored.
    command.options.find(({ long }) => long === `--${name}`)?.hideHelp();
    command.on(`option:${name}`, () =>
      command.error(`error: --${name} is what this sweeps. Give its range with --from and --to.`),
    );
  }
}

/** Commands that use the air: packets, continuous modes, PER tests and recordings. */
export function addAirCommands(program: Command): void {
  addPacketCommands(program);
  addContinuousCommands(program);
  addPerCommands(program);

  leaf(program, 'log <file>', 'print, search or export a recording')
    .option('--board <id>', "only that board's packets")
    .addOption(new Option('--only <kind>', 'one direction, or bad CRCs').choices(['tx', 'rx', 'air', 'bad']))
    .option('--search <text>', 'only payloads that hold this, as hex bytes or as text')
    .addOption(
      new Option('--limit <number>', 'print at most that many')
        .argParser(integer('limit', 1, MAX_PACKETS))
        .conflicts(['to', 'output']),
    )
    .addOption(new Option('--to <format>', 'export in this format').choices(LOG_FORMATS))
    .option('-o, --output <file>', 'export to this file, in the format that its ending names')
    .action(async (file, options) => (await import('../commands/log')).log(file, options));
}
