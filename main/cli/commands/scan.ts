import { describeFailure, InputError } from '../../../core/common/errors';
import { spectrumCsv } from '../../../core/jobs/levels';
import { planMeasuring } from '../../../core/jobs/plan';
import { planSpan } from '../../../core/jobs/spectrum';
import { setFields } from '../../../core/radio/config';
import { decodeRf } from '../../../core/radio/rf';
import { spectrumText } from '../../../core/report/text/levels';
import { scanChannels } from '../../jobs/scan';
import { writeFile } from '../../storage/writer';
import { outputFile } from '../output/output-file';
import { failJob, print, progress } from '../output/print';
import { writeOutput } from '../output/stdout';
import { type JobOptions, withRadioJob, withSignalOnAir } from '../setup/radio-job';

interface Options extends JobOptions {
  from: number;
  to?: number;
  span?: number;
  passes: number;
  csv?: boolean;
}

const USUAL_CHANNELS = 20;
const LAST_CHANNEL = 255;

export async function scan(options: Options): Promise<void> {
  const { from: first, to: last = Math.min(first + USUAL_CHANNELS, LAST_CHANNEL) } = options;
  if (last < first) throw new InputError('The last channel comes before the first.', 'Swap --from and --to.');
  const file = outputFile(options.output, ['csv']);
  const { result, failure } = await withRadioJob(options, { plan: planMeasuring }, (job) => {
    const { board, request, control } = job;
    const { config } = request;
    const around = options.span && planSpan(config, decodeRf(config).carrierFrequencyHz, options.span);
    const partnerConfig = around
      ? config
      : setFields(config, { CHAN: options.channel ?? Math.ceil((first + last) / 2) });
    return withSignalOnAir(job, partnerConfig, (signal) =>
      scanChannels(
        board,
        { ...request, first, last, ...around, passes: options.passes },
        { ...control, signal, onProgress: ({ passes }) => progress(`Pass ${passes}`) },
      ),
    );
  });
  if (options.csv) writeOutput(spectrumCsv(result));
  else print(options, result, spectrumText);
  if (failure) failJob(describeFailure(failure));
  if (result.passes < options.passes) process.exitCode = 1;
  if (file) writeFile(file.path, spectrumCsv(result));
}
