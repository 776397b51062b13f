/** The self-test's checks of a radio. Only `sending` transmits. */
import type { Check, ClaimId } from '../../../core/boards/selftest';
import { planSampling } from '../../../core/jobs/plan';
import { CHIPS } from '../../../core/radio/chips';
import { describeDifference, differences } from '../../../core/radio/compare';
import { type RadioConfig, resetConfig, setFields } from '../../../core/radio/config';
import { LENGTH_CONFIG } from '../../../core/radio/field-choices';
import { applyParameters, calculate } from '../../../core/radio/parameters';
import { decodeRf } from '../../../core/radio/rf';
import { canLock, VCO_ENDS_HZ } from '../../../core/radio/synthesizer';
import { formatDbm, hex, trimmed } from '../../../core/units/format';
import type { Board } from '../../boards/board';
import { calibrate } from '../../boards/calibration';
import type { Radio } from '../../boards/radio';
import { type JobControl, requireSuccess } from '../job';
import { measureLevel } from '../level';
import { poll, withRadio } from '../radio-setup';
import { receivePackets } from '../receive';
import { sendPackets } from '../send';

export interface Subject {
  board: Board;
  radio: Radio;
  /** At 38.4 kBaud, on the frequency to use. */
  config: RadioConfig;
  transmit: boolean;
  control: JobControl;
}

export type Seen = Pick<Check, 'outcome' | 'seen'>;

export const judged = (held: boolean, seen: string): Seen => ({ outcome: held ? 'held' : 'failed', seen });
export const untested = (seen: string): Seen => ({ outcome: 'untested', seen });

const LISTEN_SECONDS = 2;
const BATCH_MS = 0.5;
const RESET_MS = 10;
const TEST_PACKETS = 10;
const CANNOT_RECEIVE = untested('This chip only sends.');

/** Calibrating puts nothing on the air. */
async function locksAsModelled({ radio, control }: Subject, configs: RadioConfig[]): Promise<Seen> {
  const surprises: string[] = [];
  for (const config of configs) {
    if (control.signal?.aborted) return untested('It was stopped.');
    await radio.write(config);
    const locks = await calibrate(radio.bus);
    const mhz = trimmed(decodeRf(config).carrierFrequencyHz / 1e6, 1);
    if (locks !== canLock(config)) surprises.push(`${locks ? 'a' : 'no'} lock at ${mhz} MHz`);
  }
  return judged(!surprises.length, surprises.join(', ') || `As expected at ${configs.length} frequencies`);
}

function atBandEdges({ config }: Subject, beyond: number): RadioConfig[] {
  return CHIPS[config.chip].bands
    .flatMap(({ lowHz, highHz }) => [lowHz * (1 - beyond), highHz * (1 + beyond)])
    .map((frequencyHz) => calculate(config.chip, { frequencyHz }, config.crystalHz));
}

function vcoRanges(subject: Subject): Promise<Seen> | Seen {
  const { chip, crystalHz } = subject.config;
  if (CHIPS[chip].family !== 'sub-GHz') return untested('This chip has one VCO.');
  const forced = (frequencyHz: number, high: number): RadioConfig =>
    calculate(chip, { frequencyHz, fields: { VCO_SEL_CAL_EN: 0, VCO_CORE_H_EN: high } }, crystalHz);
  return locksAsModelled(
    subject,
    VCO_ENDS_HZ.flatMap(({ highFrom, lowTo }) => [
      ...[1.005, 0.97].map((share) => forced(highFrom * share, 1)),
      ...[0.995, 1.03].map((share) => forced(lowTo * share, 0)),
    ]),
  );
}

async function sampling({ board, config, control }: Subject): Promise<Seen> {
  if (!CHIPS[config.chip].receives) return CANNOT_RECEIVE;
  const pulses = await board.need('pulseEngine').catch(() => null);
  if (!pulses) return untested("It needs this project's current firmware.");
  const needs = {
    config: applyParameters(config, { modulation: 'ASK/OOK', bandwidthHz: 325e3 }),
    plan: planSampling,
  };
  return withRadio(
    board,
    { ...needs, engine: 'firmware', mode: 'capture' },
    control,
    async ({ port, engine, plan }) => {
      const { clock } = port;
      const startedMs = clock.nowMs();
      let [firstMs, lastMs, samples] = [NaN, NaN, 0];
      await pulses.capture(plan.config, (_, block) => {
        lastMs = clock.nowMs();
        // Blocks come in batches, and the first batch was sampled before it came.
        if (!(lastMs - firstMs > BATCH_MS) && !samples) firstMs = lastMs;
        else samples += 8 * block.length;
      });
      await poll(port, [engine], control.signal, () => clock.nowMs() - startedMs > 1e3 * LISTEN_SECONDS);
      await engine.stop();
      if (engine.status.droppedReports) return untested('This computer fell behind.');
      const share = (1e3 * samples) / (lastMs - firstMs) / decodeRf(plan.config).symbolRateBaud || 0;
      return judged(Math.abs(share - 1) < 0.05, `${trimmed(100 * share, 1)} % of the rate, on noise`);
    },
  );
}

export const RADIO_CHECKS = {
  'chip-id': async ({ radio }) => {
    const [partnum, version] = [await radio.readSteady('PARTNUM'), await radio.readSteady('VERSION')];
    const chip = CHIPS[radio.chip];
    // The CC1101's datasheet has given 0x04 and 0x14.
    const isListed = version === chip.version || (chip.name === 'CC1101' && version === 0x04);
    return judged(partnum === chip.partnum && isListed, `PARTNUM ${hex(partnum)}, VERSION ${hex(version)}`);
  },
  registers: async ({ radio, config }) => {
    await radio.write(config);
    return judged(true, 'All registers and PATABLE');
  },
  'reset-values': async ({ board, radio, config }) => {
    await radio.strobe('SRES');
    await board.port.clock.sleep(RESET_MS);
    const wrong = differences(resetConfig(radio.chip), await radio.read(config.crystalHz));
    return judged(!wrong.length, wrong.map(describeDifference).join(', ') || 'All registers and PATABLE');
  },
  'lock-in-band': (subject) => locksAsModelled(subject, atBandEdges(subject, 0)),
  'lock-beyond-band': (subject) => locksAsModelled(subject, atBandEdges(subject, 0.02)),
  'vco-ranges': vcoRanges,
  'noise-floor': async ({ board, config, control }) => {
    if (!CHIPS[config.chip].receives) return CANNOT_RECEIVE;
    const { minDbm = NaN, meanDbm = NaN } = requireSuccess(
      await measureLevel(board, { config, seconds: 0.3 }, control),
    );
    return judged(
      minDbm > -120 && minDbm < -85,
      `${formatDbm(minDbm)} at the least, ${formatDbm(meanDbm)} on average`,
    );
  },
  'false-sync': async ({ board, config, control }) => {
    if (!CHIPS[config.chip].receives) return CANNOT_RECEIVE;
    const open = setFields(config, {
      SYNC_MODE: 1,
      PQT: 0,
      CRC_EN: 0,
      LENGTH_CONFIG: LENGTH_CONFIG.fixed,
      PACKET_LENGTH: 1,
    });
    const { received } = requireSuccess(
      await receivePackets(board, { config: open, seconds: LISTEN_SECONDS }, control),
    );
    const rate = received / LISTEN_SECONDS;
    return judged(rate >= 3 && rate <= 30, `${rate} a second`);
  },
  sampling,
  sending: async ({ board, config, transmit, control }) => {
    if (!transmit) return untested('It transmits, so it needs --transmit.');
    const request = { payload: 20, sequence: false, count: TEST_PACKETS, intervalMs: 20 };
    const quietest = applyParameters(config, { powerDbm: -30 });
    const { sent, fifoErrors } = requireSuccess(
      await sendPackets(board, { ...request, config: quietest }, control),
    );
    return judged(
      sent === TEST_PACKETS && !fifoErrors,
      `${sent} of ${TEST_PACKETS} sent, ${fifoErrors} underflows`,
    );
  },
} satisfies Partial<Record<ClaimId, (subject: Subject) => Promise<Seen> | Seen>>;
