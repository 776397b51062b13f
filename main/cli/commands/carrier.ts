import { formatDbm, formatDuration, formatHz } from '../../../core/format';
import { planContinuousTx } from '../../../core/per/plan';
import { decodeRf } from '../../../core/radio/rf';
import { measure, transmit } from '../../traffic/continuous';
import { note, print, row, table } from '../output';
import { alongside, introduce, underWay } from '../partner';
import { type JobOptions, type RadioJob, withRadioJob } from '../radio-job';

interface Options extends JobOptions {
  modulated?: boolean;
  duration?: number;
}

interface Summary {
  emulated: boolean;
  modulated: boolean;
  frequencyHz: number;
  powerDbm: number | null;
  seconds: number;
  /** The strongest level that the emulated partner read. */
  partnerRssiDbm: number | null;
}

const EMULATED_SECONDS = 1;

function summaryText({
  emulated,
  modulated,
  frequencyHz,
  powerDbm,
  seconds,
  partnerRssiDbm,
}: Summary): string {
  return table([
    ['Board', emulated ? 'emulated' : 'real'],
    ['Signal', modulated ? 'modulated with random data' : 'plain carrier'],
    ['Frequency', formatHz(frequencyHz)],
    ...row('Output power', powerDbm, formatDbm),
    ['On the air', formatDuration(seconds)],
    ...row("Partner's peak RSSI", partnerRssiDbm, formatDbm),
  ]);
}

async function keyUp(job: RadioJob, { modulated = false, duration }: Options): Promise<Summary> {
  const { board, other, config } = job;
  const { clock, emulated } = board.port;
  const { carrierFrequencyHz: frequencyHz, powerDbm } = decodeRf(config);
  const limit = duration ?? (emulated ? EMULATED_SECONDS : Infinity);
  const own = async (signal: AbortSignal): Promise<number> => {
    const sending = transmit(board, config, modulated, signal, limit);
    await underWay(board, 'transmit', sending);
    const startedMs = clock.nowMs();
    if (board.jobs?.status.kind === 'transmit')
      note(`Transmitting at ${formatHz(frequencyHz)}. Ctrl+C stops it.`);
    await sending;
    // Restoring the registers takes a moment, in which the radio is already idle.
    return Math.min(limit, (clock.nowMs() - startedMs) / 1e3);
  };
  const facts = { emulated, modulated, frequencyHz, powerDbm };
  if (!other) return { ...facts, seconds: await own(job.signal), partnerRssiDbm: null };
  introduce(job, 'measures the signal');
  let peakDbm: number | null = null;
  const partner = (signal: AbortSignal): Promise<void> =>
    measure(other, config, null, signal, ({ dbm }) => {
      peakDbm = Math.max(peakDbm ?? -Infinity, ...dbm);
      return false;
    });
  const [, seconds] = await alongside(other, 'measure', partner, own, job.signal);
  return { ...facts, seconds, partnerRssiDbm: peakDbm };
}

export async function carrier(options: Options): Promise<void> {
  const summary = await withRadioJob(
    options,
    { plan: (config) => planContinuousTx(config, options.modulated ?? false) },
    (job) => keyUp(job, options),
  );
  print(options, summary, summaryText);
}
