import { formatDbm, formatHz } from '../../../core/format';
import { planMeasuring } from '../../../core/per/plan';
import { decodeRf } from '../../../core/radio/rf';
import { READING_MS } from '../../../core/traffic';
import { measure } from '../../traffic/continuous';
import { Levels, LEVELS_HEADING, levelsText, type LevelSummary } from '../levels';
import { type ListFormat, Listing } from '../listing';
import { row, table } from '../output';
import { withSignalOnAir } from '../partner';
import { type JobOptions, keepingPartial, type RadioJob, withRadioJob } from '../radio-job';

interface Options extends JobOptions {
  duration?: number;
  interval: number;
}

/** The readings of one interval, which ends at `seconds`. */
interface Stretch extends LevelSummary {
  seconds: number;
}

interface Summary extends Partial<LevelSummary> {
  emulated: boolean;
  frequencyHz: number;
}

const EMULATED_SECONDS = 1;

const STRETCH_LIST: ListFormat<Stretch> = {
  key: 'readings',
  heading: `  Seconds  ${LEVELS_HEADING}`,
  line: (stretch) => `${stretch.seconds.toFixed(3).padStart(9)}  ${levelsText(stretch)}`,
};

function summaryText({ emulated, frequencyHz, minDbm, meanDbm, maxDbm }: Summary): string {
  return table([
    ['Board', emulated ? 'emulated' : 'real'],
    ['Frequency', formatHz(frequencyHz)],
    ...row('Lowest', minDbm ?? null, formatDbm),
    ...row('Mean', meanDbm ?? null, formatDbm),
    ...row('Highest', maxDbm ?? null, formatDbm),
  ]);
}

async function watch(
  job: RadioJob,
  { duration, interval }: Options,
  listing: Listing<Stretch>,
  report: (partial: Summary) => void,
): Promise<Summary> {
  const { board, config } = job;
  const { emulated } = board.port;
  const readingsIn = (seconds: number): number => Math.max(1, Math.round((1e3 * seconds) / READING_MS));
  const wanted = readingsIn(duration ?? (emulated ? EMULATED_SECONDS : Infinity));
  const frequencyHz = decodeRf(config).carrierFrequencyHz;
  const overall = new Levels();
  let stretch = new Levels();
  const summary = (): Summary => ({ emulated, frequencyHz, ...(overall.count ? overall.summary : {}) });
  const endStretch = (): void => {
    if (stretch.count) listing.add([{ seconds: (overall.count * READING_MS) / 1e3, ...stretch.summary }]);
    stretch = new Levels();
  };
  await withSignalOnAir(job, config, (signal) =>
    measure(board, config, null, signal, (readings) => {
      for (const dbm of readings.dbm.slice(0, wanted - overall.count)) {
        overall.add(dbm);
        stretch.add(dbm);
        if (stretch.count === readingsIn(interval)) endStretch();
      }
      report(summary());
      return overall.count === wanted;
    }),
  ).finally(endStretch);
  return summary();
}

export async function rssi(options: Options): Promise<void> {
  const listing = new Listing(options, STRETCH_LIST);
  const { result, failure } = await withRadioJob(options, { plan: planMeasuring }, (job) =>
    keepingPartial<Summary>((report) => watch(job, options, listing, report)),
  );
  listing.end(result, summaryText, failure);
}
