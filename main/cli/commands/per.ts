import { describeFailure, InputError, JobError } from '../../../core/common/errors';
import { planPacketTest, type RadioPlan } from '../../../core/jobs/plan';
import { menuIndexes, type TesterChoices } from '../../../core/per/stand-alone';
import type { PerResult } from '../../../core/per/statistics';
import type { RadioConfig } from '../../../core/radio/config';
import { presetsFor } from '../../../core/radio/presets';
import { decodeRf } from '../../../core/radio/rf';
import { REPORT_FORMATS } from '../../../core/report/run-report';
import { resultText } from '../../../core/report/text/per';
import { formatPercent } from '../../../core/units/format';
import { runStandAloneWithPartner } from '../../jobs/partner';
import { type PerOutcome, runPerTest } from '../../jobs/per/per';
import { runStandAlone, type StandAloneOutcome } from '../../jobs/per/stand-alone';
import { outputFile } from '../output/output-file';
import { failOnErrors, saveReport, warnOfEmptyLimit } from '../output/per-report';
import { failJob, note, print, progress } from '../output/print';
import { introduce, type JobOptions, withRadioJob } from '../setup/radio-job';
import { configForRadio, readOptionalFile } from '../setup/settings-file';

interface Options extends JobOptions {
  packets: number;
  length: number;
  maxPer?: number;
  ownSettings?: boolean;
  receiverSettings?: string;
  receiverSet?: number;
  standAlone?: TesterChoices['role'];
}

function onProgress({ sent, received }: PerResult): void {
  progress(`Sent ${sent}, received ${received}`);
}

function testPair(options: Options): Promise<PerOutcome> {
  const { packets, length, ownSettings, receiverSettings, receiverSet: set } = options;
  const receiver = readOptionalFile(
    receiverSettings,
    { ...options, set },
    '--receiver-settings',
    '--receiver-set',
  );
  const plan = (config: RadioConfig): RadioPlan => planPacketTest(config, length);
  return withRadioJob(
    options,
    { pair: true, other: receiver && configForRadio(receiver), plan },
    ({ board, other, world, request, settings, control }) => {
      const sources = ownSettings ? undefined : { sender: settings, receiver: receiver ?? settings };
      return runPerTest(
        board,
        other!,
        { ...request, receiverConfig: receiver?.config, ownSettings, packets, length, sources, world },
        { ...control, onProgress },
      );
    },
  );
}

function testStandAlone(role: TesterChoices['role'], options: Options): Promise<StandAloneOutcome> {
  if (role === 'slave' && !options.emulate && options.output !== undefined) {
    throw new InputError(
      "A report carries the test's settings, which only the master knows.",
      'Put the master on this computer, or use --json in place of -o.',
    );
  }
  return withRadioJob(options, { role: role === 'master' ? 'send' : 'receive' }, (job) => {
    const { board, other, world, control } = job;
    const { config } = job.request;
    const { bands, modems, usualModem } = presetsFor(config.chip);
    const { packets, length, rate: rateBaud = modems[usualModem].parameters.rateBaud! } = options;
    const frequencyHz = decodeRf(config).carrierFrequencyHz;
    const request = { role, frequencyHz, rateBaud, packets, length, crystalHz: config.crystalHz };
    const [band] = menuIndexes(config.chip, { ...request, role: 'master' });
    if (other) {
      introduce(job, `is the ${role === 'master' ? 'slave' : 'master'}`);
      return runStandAloneWithPartner(
        board,
        other,
        { ...request, partner: { board: other, world } },
        { ...control, onProgress },
      );
    }
    if (role === 'slave') note(`Waiting for a master in the ${bands[band].label} band.`);
    return runStandAlone(board, request, { ...control, onProgress });
  });
}

export async function per(options: Options): Promise<void> {
  const { maxPer, standAlone } = options;
  const report = outputFile(options.output, REPORT_FORMATS);
  warnOfEmptyLimit(maxPer);
  const { run, result, failure } = await (standAlone
    ? testStandAlone(standAlone, options)
    : testPair(options));
  // A stand-alone test that never got its counts has no result, and "PER 0 %" would mislead.
  if (standAlone && result.sent === 0)
    throw failure ?? new JobError('The test was stopped before this board had any counts.', 'Run it again.');

  print(options, result, resultText);
  if (failure) failJob(describeFailure(failure));
  if (maxPer !== undefined && result.per > maxPer)
    failJob(`The PER of ${formatPercent(result.per)} is above the limit of ${formatPercent(maxPer)}.`);
  else failOnErrors(maxPer, [result]);
  if (!result.complete) process.exitCode = 1;
  saveReport(report, run!);
}
