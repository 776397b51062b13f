import { InputError } from '../../core/errors';
import { range } from '../../core/numbers';
import { planContinuousTx, planMeasuring } from '../../core/per/plan';
import { requireChannelsInBand } from '../../core/radio/channels';
import { type RadioConfig, setFields } from '../../core/radio/config';
import { rssiByteToDbm, rssiOffsetDb } from '../../core/radio/reception';
import { decodeRf } from '../../core/radio/rf';
import { type ChannelRange, READING_MS, type Readings } from '../../core/traffic';
import type { Board } from '../boards/board';
import { borrowRadio, poll } from './borrow';

/** Calibration takes 0.8 ms and RSSI up to another to settle; the board's tick may add or take one. */
const DWELL_MS = 3;
const READINGS_A_REPORT = 10;

/** Sends until `signal` aborts or `seconds` have passed. Should this program die, the firmware stops by itself. */
export function transmit(
  board: Board,
  config: RadioConfig,
  modulated: boolean,
  signal: AbortSignal,
  seconds = Infinity,
): Promise<void> {
  return borrowRadio(board, { config, plan: (own) => planContinuousTx(own, modulated) }, async (loan) => {
    const { clock } = loan.link.port;
    await loan.jobs.start({ kind: 'transmit', config: loan.plan.config });
    const end = clock.nowMs() + 1e3 * seconds;
    await poll([loan], signal, () => clock.nowMs() >= end || loan.jobs.status.kind !== 'transmit');
  });
}

/** Reads RSSI, on the settings' channel or across `channels`, until `onReadings` returns true or `signal` aborts. */
export function measure(
  board: Board,
  config: RadioConfig,
  channels: ChannelRange | null,
  signal: AbortSignal,
  onReadings: (readings: Readings) => boolean,
): Promise<void> {
  if (channels && channels.last < channels.first)
    throw new InputError('The last channel comes before the first.', 'Swap them.');
  if (channels) requireChannelsInBand(config, range(channels.last + 1).slice(channels.first));
  return borrowRadio(board, { config, mustReceive: true, plan: planMeasuring }, async (loan) => {
    const { jobs, plan, link } = loan;
    const { clock, emulated } = link.port;
    const rf = decodeRf(setFields(plan.config, { CHAN: channels?.first }));
    const offset = rssiOffsetDb(plan.config);
    let done = false;
    jobs.watcher = {
      onReadings: (bytes) => {
        const dbm = bytes.map((byte) => rssiByteToDbm(byte, offset));
        done ||= onReadings({
          emulated,
          seconds: clock.nowMs() / 1e3,
          firstHz: rf.carrierFrequencyHz,
          stepHz: channels ? rf.channelSpacingHz : 0,
          dbm,
        });
      },
    };
    const pace = channels
      ? {
          flags: ['hop' as const],
          count: channels.first,
          length: channels.last - channels.first + 1,
          intervalMs: DWELL_MS,
        }
      : { length: READINGS_A_REPORT, intervalMs: READING_MS };
    await jobs.start({ kind: 'measure', config: plan.config, ...pace });
    await poll([loan], signal, () => done || jobs.status.kind !== 'measure');
  });
}
