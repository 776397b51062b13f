import type { LoggedPacket } from '../../../core/boards/board';
import { checkSettings } from '../../../core/findings/check';
import { besides } from '../../../core/findings/finding';
import { changedTo, type GivenSettings, type Role } from '../../../core/findings/rule';
import { describeOverride, type RadioPlan } from '../../../core/jobs/plan';
import type { EngineKind } from '../../../core/jobs/traffic';
import { type ChipName, receiverFor, usualChipAt } from '../../../core/radio/chips';
import type { RadioConfig } from '../../../core/radio/config';
import { applyParameters, calculate, isNamed, roundingNotes } from '../../../core/radio/parameters';
import { getField } from '../../../core/radio/registers';
import type { Board } from '../../boards/board';
import type { Outcome } from '../../jobs/job';
import { whilePartnerTransmits } from '../../jobs/partner';
import type { RadioRequest } from '../../jobs/radio-setup';
import { note, noteFindings, type OutputOptions, progress } from '../output/print';
import { parametersFrom, type RadioOptions } from '../program/radio-options';
import type { BoardOptions } from './boards';
import { jobControl } from './control';
import { type ImpairmentOptions, requireUsableImpairments } from './impairments';
import { type RecordOptions, withRecorder } from './recorder';
import { type ReadyRig, type Rig, withRig } from './rig';
import { configForRadio, settingsFileOption, type SettingsOptions } from './settings-file';

export interface JobOptions
  extends BoardOptions, RadioOptions, OutputOptions, SettingsOptions, RecordOptions, ImpairmentOptions {
  engine?: EngineKind;
}

export interface JobNeeds {
  /** Whether the second board is needed with real ones too, and not only as an emulated partner. */
  pair?: boolean;
  /** The second board's settings, where it has its own. */
  other?: RadioConfig;
  /** What the first board does, which decides the findings that concern it. A pair's come from its test. */
  role?: Role;
  /** What the job makes of the settings. It is called first, so it may refuse them. */
  plan?(config: RadioConfig): RadioPlan;
  /** The job has no use for the settings' rate and packets, so findings would mislead. */
  ownFormat?: boolean;
  onPacket?(packet: LoggedPacket): void;
}

export interface RadioJob extends Pick<ReadyRig, 'world' | 'freeze'> {
  board: Board;
  /** The receiver of a pair, or the emulated partner of a single board. */
  other: Board | null;
  request: RadioRequest;
  /** What is known of where the request's settings came from. */
  settings: GivenSettings;
  control: ReturnType<typeof jobControl>;
  /** For making more boards like these, and for the packets of those. */
  rig: Rig;
  onPacket(packet: LoggedPacket): void;
}

function settingsFrom(
  options: JobOptions,
  file: GivenSettings | undefined,
  chip: ChipName,
  needs: JobNeeds,
): GivenSettings {
  const asked = parametersFrom(options);
  const config = file ? applyParameters(file.config, asked) : calculate(chip, asked, options.crystal);
  const settings = file ? changedTo(file, config) : { config };
  const overrides = needs.plan?.(config).overrides ?? [];
  for (const warning of roundingNotes(asked, config)) note(`Warning: ${warning}`);
  if (!needs.pair && !needs.ownFormat) noteFindings(besides(checkSettings(settings, needs.role)));
  // Without a file, only the fields that were named are the user's choice.
  for (const change of overrides.filter(({ field }) => file || isNamed(asked, field)))
    note(`During the test, ${needs.other ? 'at the sender, ' : ''}${describeOverride(change)}.`);
  for (const change of (needs.other && needs.plan?.(needs.other).overrides) ?? [])
    note(`During the test, at the receiver, ${describeOverride(change)}.`);
  return settings;
}

/** Turns the options that every job on the air shares into boards, settings, a recording and a way to stop. */
export function withRadioJob<T>(
  options: JobOptions,
  needs: JobNeeds,
  work: (job: RadioJob) => Promise<T>,
): Promise<T> {
  requireUsableImpairments(options);
  const file = settingsFileOption(options);
  const chip = file?.config.chip ?? options.chip ?? usualChipAt(options.frequency ?? 0);
  const chips = needs.pair || options.emulate ? [chip, needs.other?.chip ?? receiverFor(chip)] : [chip];
  const sender = needs.role === 'receive' ? 1 : 0;
  const crystals = [undefined, needs.other?.crystalHz].map((hz, at) => ({
    hz,
    errorPpm: at === sender ? options.crystalError : 0,
  }));
  const rig = {
    options: { ...options, crystal: file?.config.crystalHz ?? options.crystal, crystals, sender },
    chips,
  };
  const control = jobControl();
  return withRecorder(options, (record) => {
    let settings: GivenSettings;
    const configFor = (found: ChipName): RadioConfig =>
      configForRadio((settings = settingsFrom(options, file, found, needs)));
    const onPacket = (packet: LoggedPacket): void => {
      record(packet);
      needs.onPacket?.(packet);
    };
    return withRig(
      rig,
      { signal: control.signal, configFor, onPacket },
      ({ boards: [board, other = null], config, ...emulated }) =>
        work({
          ...emulated,
          board,
          other,
          request: { config, engine: options.engine },
          settings,
          control,
          rig,
          onPacket,
        }),
    );
  }).finally(() => progress(''));
}

export function introduce({ board, other }: RadioJob, doing: string): void {
  note(`Board ${board.id} is emulated, and so is its partner ${other?.id}, which ${doing}.`);
}

/** Runs `work` while the partner, if there is one, transmits with `config`. */
export function withSignalOnAir<Result>(
  job: RadioJob,
  config: RadioConfig,
  work: (signal: AbortSignal) => Promise<Outcome<Result>>,
): Promise<Outcome<Result>> {
  const { signal } = job.control;
  if (!job.other) return work(signal);
  introduce(job, `transmits on channel ${getField(config.registers, 'CHAN')}`);
  return whilePartnerTransmits(job.other, config, work, signal);
}

/** An emulated job that nobody gave an end has one all the same. */
export const EMULATED_SECONDS = 1;
