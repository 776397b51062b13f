import { describeFailure, InputError } from '../../../core/errors';
import { formatDbm, formatPercent } from '../../../core/format';
import { describeOverride, planPacketTest } from '../../../core/per/plan';
import type { PerResult } from '../../../core/per/statistics';
import { checkConfig } from '../../../core/radio/checks';
import type { ChipName } from '../../../core/radio/chips';
import type { RadioConfig } from '../../../core/radio/config';
import { applyParameters, calculate, roundingNotes } from '../../../core/radio/parameters';
import { decodeRf } from '../../../core/radio/rf';
import { runPerTest } from '../../per/per-test';
import { type BoardOptions, interruptSignal, withBoards } from '../bench';
import { note, type OutputOptions, print, progress, table } from '../output';
import { parametersFrom, type RadioOptions } from '../radio-options';
import { readSettingsFile, type SettingsFileOptions } from '../settings-file';

interface Options extends BoardOptions, RadioOptions, OutputOptions, SettingsFileOptions {
  packets: number;
  length: number;
  settings?: string;
  maxPer?: number;
}

/** What an emulated transmit-only radio sends to. */
const RECEIVERS: Partial<Record<ChipName, ChipName>> = { CC1150: 'CC1101', CC2550: 'CC2500' };

function resultText(result: PerResult): string {
  const [low, high] = result.perInterval95.map(formatPercent);
  return table([
    ['Boards', result.emulated ? 'emulated' : 'real'],
    ['Sent', `${result.sent}${result.complete ? '' : ' (stopped early)'}`],
    ['Received', String(result.received)],
    ['CRC errors', String(result.crcErrors)],
    ['Lost', String(result.lost)],
    ['PER', `${formatPercent(result.per)} (95 % interval: ${low} to ${high})`],
    ['Mean RSSI', result.meanRssiDbm === null ? 'none' : formatDbm(result.meanRssiDbm)],
  ]);
}

function configFrom(options: Options, file: RadioConfig | undefined, boardChip: ChipName): RadioConfig {
  const asked = parametersFrom(options);
  const config = file
    ? applyParameters(file, asked)
    : calculate(options.chip ?? boardChip, asked, options.crystal);
  for (const warning of [...roundingNotes(asked, decodeRf(config)), ...checkConfig(config)])
    note(`Warning: ${warning}`);
  // Without a file, the other registers were never the user's choice.
  if (file)
    for (const change of planPacketTest(config, options.length).overrides)
      note(`During the test, ${describeOverride(change)}.`);
  return config;
}

export async function per(options: Options): Promise<void> {
  const { packets, length, maxPer } = options;
  if (maxPer === 1) note('Warning: --max-per 1 means 100 %, which never fails. For one per cent, write 1%.');
  if (options.set !== undefined && options.settings === undefined)
    throw new InputError('--set chooses from a settings file, and none was given.', 'Add --settings.');
  const file =
    options.settings === undefined ? undefined : readSettingsFile(options.settings, options).config;
  if (
    file &&
    ((options.chip ?? file.chip) !== file.chip || (options.crystal ?? file.crystalHz) !== file.crystalHz)
  ) {
    throw new InputError(
      '--chip or --crystal contradicts the settings file.',
      'Leave the option out, or change the file.',
    );
  }
  const chip = file?.chip ?? options.chip ?? ((options.frequency ?? 0) > 2e9 ? 'CC2500' : 'CC1101');
  const bench = { ...options, crystal: file?.crystalHz ?? options.crystal };
  const { result, failure } = await withBoards(
    bench,
    [chip, RECEIVERS[chip] ?? chip],
    async ([sender, receiver]) => {
      const config = configFrom(options, file, (await sender.connectToStudio()).radio.chip);
      const onProgress = ({ sent, received }: PerResult): void =>
        progress(`Sent ${sent} of ${packets}, received ${received}`);
      return runPerTest(
        sender,
        receiver,
        { config, packets, length },
        { signal: interruptSignal(), onProgress },
      );
    },
  ).finally(() => progress(''));

  print(options, result, resultText);
  const tooHigh = maxPer !== undefined && result.per > maxPer;
  if (failure) note(describeFailure(failure));
  if (tooHigh)
    note(`The PER of ${formatPercent(result.per)} is above the limit of ${formatPercent(maxPer)}.`);
  if (tooHigh || !result.complete) process.exitCode = 1;
}
