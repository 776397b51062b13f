/** The ways of running one PER test: with shared settings, with each board's own, or from the firmware's menu. */
import { InputError } from '../../core/errors';
import { planPacketTest, type TestPlan } from '../../core/per/plan';
import { menuIndexes, type TesterChoices } from '../../core/per/stand-alone';
import type { PerResult } from '../../core/per/statistics';
import type { RadioConfig } from '../../core/radio/config';
import { presetConfig, presetsFor } from '../../core/radio/presets';
import { decodeRf } from '../../core/radio/rf';
import { type PerOutcome, runPerTest } from '../per/per-test';
import { runStandAlone } from '../per/stand-alone';
import { borrowRadio } from '../traffic/borrow';
import { note, progress } from './output';
import { introduce, underWay } from './partner';
import { type JobOptions, withRadioJob } from './radio-job';
import { readSettingsFile } from './settings-file';

export interface PerTestOptions extends JobOptions {
  packets: number;
  length: number;
  ownSettings?: boolean;
  receiverSettings?: string;
  receiverSet?: number;
}

export interface NamedOutcome extends PerOutcome {
  name: string;
  /** The sender's settings. */
  config: RadioConfig;
}

const unchanged = (config: RadioConfig): TestPlan => ({ config, overrides: [] });

function showProgress({ sent, received }: PerResult): void {
  progress(`Sent ${sent}, received ${received}`);
}

function receiverConfig(options: PerTestOptions): RadioConfig | null {
  const { receiverSettings, receiverSet: set, chip, crystal } = options;
  if (receiverSettings !== undefined)
    return readSettingsFile(receiverSettings, { chip, crystal, set }, '--receiver-set').config;
  if (set === undefined) return null;
  throw new InputError(
    '--receiver-set chooses from a settings file, and none was given.',
    'Add --receiver-settings.',
  );
}

export function testPair(options: PerTestOptions): Promise<NamedOutcome> {
  const { packets, length } = options;
  const listening = receiverConfig(options);
  const plan = (config: RadioConfig): TestPlan => planPacketTest(config, length);
  const needs = { pair: true, otherChip: listening?.chip, plan };
  return withRadioJob(options, needs, async ({ board: sender, other, config: asked, signal }) => {
    const receiver = other!;
    const { radio } = await sender.connectToStudio();
    const config = options.ownSettings ? await radio.read(asked.crystalHz) : asked;
    const ownSettings = options.ownSettings || listening !== null;
    const test = async (): Promise<NamedOutcome> => ({
      name: `PER test ${sender.id} to ${receiver.id}`,
      config,
      ...(await runPerTest(
        sender,
        receiver,
        { config, packets, length, ownSettings },
        { signal, onProgress: showProgress },
      )),
    });
    if (!listening) return test();
    if (listening.crystalHz !== config.crystalHz) {
      throw new InputError(
        "The receiver's settings are for another crystal than the sender's.",
        'Use the same crystal frequency in both.',
      );
    }
    // Each board holds its settings as its own for the test, and gets the earlier ones back.
    return borrowRadio(receiver, { config: listening, mustReceive: true, plan: unchanged }, () =>
      borrowRadio(sender, { config, plan: unchanged }, test),
    );
  });
}

export function testStandAlone(role: TesterChoices['role'], options: PerTestOptions): Promise<NamedOutcome> {
  if (role === 'slave' && !options.emulate && options.output !== undefined) {
    throw new InputError(
      "A report carries the test's settings, which only the master knows.",
      'Put the master on this computer, or use --json in place of -o.',
    );
  }
  return withRadioJob(options, {}, async (job) => {
    const { board, other, signal } = job;
    const { chip, crystalHz } = job.config;
    const { bands, modems, usualModem } = presetsFor(chip);
    const choices = {
      frequencyHz: decodeRf(job.config).carrierFrequencyHz,
      rateBaud: options.rate ?? modems[usualModem].parameters.rateBaud!,
      length: options.length,
      packets: options.packets,
    };
    const [band, , modem] = menuIndexes(chip, { ...choices, role: 'master' });
    const facts = {
      name: `Stand-alone PER test, ${role} ${board.id}`,
      config: presetConfig(chip, bands[band], modems[modem], crystalHz),
    };
    const own = (stop: AbortSignal): Promise<PerOutcome> =>
      runStandAlone(board, { ...choices, role }, { signal: stop, onProgress: showProgress });
    if (!other) {
      if (role === 'slave') note(`Waiting for a master in the ${bands[band].label} band.`);
      return { ...facts, ...(await own(signal)) };
    }
    const opposite = role === 'master' ? 'slave' : 'master';
    const partner = (stop: AbortSignal): Promise<PerOutcome> =>
      runStandAlone(other, { ...choices, role: opposite }, { signal: stop });
    introduce(job, `is the ${opposite}`);
    // The slave has to be listening before the master announces the test.
    const slave = role === 'slave' ? board : other;
    const partnerStop = new AbortController();
    const ownJob = (): Promise<PerOutcome> => own(signal).finally(() => partnerStop.abort());
    const partnerJob = (): Promise<PerOutcome> => partner(partnerStop.signal);
    const first = role === 'slave' ? ownJob() : partnerJob();
    await underWay(slave, 'receive', first);
    const second = role === 'slave' ? partnerJob() : ownJob();
    const outcomes = await Promise.all([first, second]);
    return { ...facts, ...outcomes[role === 'slave' ? 0 : 1] };
  });
}
