import type { LoggedPacket } from '../../core/board';
import { describeOverride, type TestPlan } from '../../core/per/plan';
import { checkConfig } from '../../core/radio/checks';
import { type ChipName, receiverFor } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { applyParameters, calculate, roundingNotes } from '../../core/radio/parameters';
import { decodeRf } from '../../core/radio/rf';
import type { Air } from '../../emulator/air/air';
import type { Board } from '../boards/board';
import { type BoardOptions, withBoards } from './bench';
import { note, type OutputOptions, progress } from './output';
import { parametersFrom, type RadioOptions } from './radio-options';
import { type RecordOptions, withRecorder } from './recorder';
import { settingsOption, type SettingsOptions } from './settings-file';
import { stopSignal } from './stop';
import { TimeOrder } from './time-order';

export interface JobOptions
  extends BoardOptions, RadioOptions, OutputOptions, SettingsOptions, RecordOptions {}

export interface JobNeeds {
  /** Whether the second board is needed with real ones too, and not only as an emulated partner. */
  pair?: boolean;
  otherChip?: ChipName;
  /** What the job makes of the settings. It is called first, so it may refuse them. */
  plan?(config: RadioConfig): TestPlan;
  onPacket?(packet: LoggedPacket): void;
}

export interface RadioJob {
  board: Board;
  /** The receiver of a pair, or the emulated partner of a single board. */
  other: Board | null;
  air: Air | undefined;
  config: RadioConfig;
  signal: AbortSignal;
}

function configFrom(
  options: JobOptions,
  file: RadioConfig | null,
  chip: ChipName,
  needs: JobNeeds,
): RadioConfig {
  const asked = parametersFrom(options);
  const config = file ? applyParameters(file, asked) : calculate(chip, asked, options.crystal);
  const overrides = needs.plan?.(config).overrides ?? [];
  for (const warning of [...roundingNotes(asked, decodeRf(config)), ...checkConfig(config)])
    note(`Warning: ${warning}`);
  // Without a file, only the fields that were named are the user's choice.
  for (const change of overrides.filter(({ field }) => file || options.field?.[field] !== undefined))
    note(`During the test, ${describeOverride(change)}.`);
  return config;
}

/** Turns the options that every job on the air shares into boards, settings, a recording and a way to stop. */
export function withRadioJob<T>(
  options: JobOptions,
  needs: JobNeeds,
  work: (job: RadioJob) => Promise<T>,
): Promise<T> {
  const file = settingsOption(options);
  const chip = file?.chip ?? options.chip ?? ((options.frequency ?? 0) > 2e9 ? 'CC2500' : 'CC1101');
  const chips = needs.pair || options.emulate ? [chip, needs.otherChip ?? receiverFor(chip)] : [chip];
  const bench = { ...options, crystal: file?.crystalHz ?? options.crystal };
  const signal = stopSignal();
  return withRecorder(options, (record) =>
    withBoards(bench, chips, async (boards, air) => {
      const [board, other = null] = boards;
      const config = configFrom(options, file, (await board.connectToStudio()).radio.chip, needs);
      const deliver = (packet: LoggedPacket): void => {
        record(packet);
        needs.onPacket?.(packet);
      };
      const order = new TimeOrder(deliver);
      // Real packets go to the disk at once: a wait for the next one could be long.
      for (const each of boards) each.onPacket = options.emulate ? (packet) => order.add(packet) : deliver;
      return work({ board, other, air, config, signal }).finally(() => order.release());
    }),
  ).finally(() => progress(''));
}

/** Runs a job that reports as it goes. If it fails halfway, its last report stands. */
export async function keepingPartial<T>(
  work: (report: (partial: T) => void) => Promise<T>,
): Promise<{ result: T; failure?: unknown }> {
  let latest: T | undefined;
  try {
    return { result: await work((partial) => (latest = partial)) };
  } catch (failure) {
    if (latest === undefined) throw failure;
    return { result: latest, failure };
  }
}
