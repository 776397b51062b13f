import { describeFailure, JobError } from '../../../core/errors';
import { formatPercent } from '../../../core/format';
import { makeRun } from '../../../core/per/runs';
import type { TesterChoices } from '../../../core/per/stand-alone';
import { REPORT_FORMATS } from '../../../core/report/run-report';
import { failJob, print } from '../output';
import { outputFile } from '../output-file';
import { type PerTestOptions, testPair, testStandAlone } from '../per-modes';
import { resultText, saveReport, warnOfEmptyLimit } from '../per-output';

interface Options extends PerTestOptions {
  maxPer?: number;
  standAlone?: TesterChoices['role'];
}

export async function per(options: Options): Promise<void> {
  const { packets, length, maxPer, standAlone } = options;
  const report = outputFile(options.output, REPORT_FORMATS);
  warnOfEmptyLimit(maxPer);
  const { name, config, result, failure } = await (standAlone
    ? testStandAlone(standAlone, options)
    : testPair(options));
  // A stand-alone test that never got its counts has no result, and "PER 0 %" would mislead.
  if (standAlone && result.sent === 0)
    throw failure ?? new JobError('The test was stopped before this board had any counts.', 'Run it again.');

  print(options, result, resultText);
  if (failure) failJob(describeFailure(failure));
  if (maxPer !== undefined && result.per > maxPer)
    failJob(`The PER of ${formatPercent(result.per)} is above the limit of ${formatPercent(maxPer)}.`);
  if (!result.complete) process.exitCode = 1;
  const { emulated } = result;
  saveReport(
    report,
    makeRun(config, { name, emulated, variable: null, packets, length, points: [{ value: 0, result }] }),
  );
}
