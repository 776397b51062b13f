import { describeFailure, InputError } from '../../../core/common/errors';
import { planPacketTest, type RadioPlan } from '../../../core/jobs/plan';
import type { Run } from '../../../core/per/runs';
import {
  shownValue,
  sweepName,
  sweepValues,
  type SweepVariable,
  usualRange,
  variableLabel,
  VARIABLES,
} from '../../../core/per/sweeps';
import type { RadioConfig } from '../../../core/radio/config';
import { REPORT_FORMATS } from '../../../core/report/run-report';
import { runText } from '../../../core/report/text/per';
import { formatPercent } from '../../../core/units/format';
import type { Outcome } from '../../jobs/job';
import { runSweep, type TestPoint } from '../../jobs/per/sweep';
import { outputFile } from '../output/output-file';
import { failOnErrors, saveReport, warnOfEmptyLimit } from '../output/per-report';
import { failJob, print, progress } from '../output/print';
import { type JobOptions, withRadioJob } from '../setup/radio-job';
import { inTurn, onAllCores } from '../setup/sweep-points';

export { servePoints } from '../setup/sweep-points';

interface Options extends JobOptions {
  packets: number;
  length: number;
  from?: number;
  to?: number;
  step?: number;
  maxPer?: number;
}

function valuesFrom(variable: SweepVariable, config: RadioConfig, options: Options): number[] {
  const usual = usualRange(variable, config);
  const { from = usual[0], to = usual[1], step = usual[2] } = options;
  if (from > to && (options.from === undefined || options.to === undefined)) {
    throw new InputError(
      `That end lies outside the usual range of ${shownValue(variable, usual[0])} to ${shownValue(variable, usual[1])} (${variableLabel(variable)}).`,
      'Give both --from and --to.',
    );
  }
  const values = sweepValues(variable, config, from, to, step);
  if (!VARIABLES[variable].fromChip) return values;
  // The chip's values are unevenly spaced, so the step can only be the least distance between them.
  return values.reduce<number[]>(
    (kept, value) => (value - (kept.at(-1) ?? -Infinity) >= step ? [...kept, value] : kept),
    [],
  );
}

export async function sweep(variable: SweepVariable, options: Options): Promise<void> {
  const { packets, length, maxPer } = options;
  const { emulatedOnly } = VARIABLES[variable];
  if (emulatedOnly && !options.emulate)
    throw new InputError(emulatedOnly, 'Add --emulate, or sweep the power.');
  const report = outputFile(options.output, REPORT_FORMATS);
  warnOfEmptyLimit(maxPer);
  const label = variableLabel(variable);
  const { interfererOffset: offsetHz = 0, interfererKind: kind = 'same' } = options;
  // This sweep places its own interferer.
  const fixed =
    variable === 'interfererLevel'
      ? { ...options, interfererOffset: undefined, interfererKind: undefined }
      : options;
  const plan = (config: RadioConfig): RadioPlan => planPacketTest(config, length);
  const { result: run, failure } = await withRadioJob(
    fixed,
    { pair: true, plan },
    async ({ board, other, world, request, settings, control, rig, onPacket, freeze }) => {
      const values = valuesFrom(variable, request.config, options);
      const name = sweepName(variable);
      const onProgress = ({ points }: Run): void => progress(`${points.length} of ${values.length} points`);
      const sweeping = {
        ...request,
        name,
        variable,
        values,
        packets,
        length,
        interferer: { offsetHz, kind },
        sources: { sender: settings, receiver: settings },
      };
      const work = (testPoint?: TestPoint): Promise<Outcome<Run>> =>
        runSweep(board, other!, { ...sweeping, world, testPoint }, { ...control, onProgress });
      if (!freeze) return work();
      // These boards only serve to check the request and to note its conditions.
      const elsewhere = (test: TestPoint): Promise<Outcome<Run>> =>
        work((...point) => {
          freeze();
          return test(...point);
        });
      const points = { rig, request: sweeping };
      // A recording needs the packets in order.
      return options.record === undefined
        ? onAllCores(points, elsewhere)
        : elsewhere(inTurn(points, onPacket));
    },
  );

  // Without the time of day, a seed always prints the same.
  print(options, { ...run, conditions: { ...run.conditions!, startedAt: undefined } }, runText);
  if (failure) failJob(describeFailure(failure));
  const above = run.points
    .filter(({ result }) => result.per > (maxPer ?? 1))
    .map(({ value }) => shownValue(variable, value));
  if (above.length)
    failJob(`The PER is above the limit of ${formatPercent(maxPer!)} at ${above.join(', ')} (${label}).`);
  else
    failOnErrors(
      maxPer,
      run.points.map(({ result }) => result),
    );
  if (!run.complete) process.exitCode = 1;
  saveReport(report, run);
}
