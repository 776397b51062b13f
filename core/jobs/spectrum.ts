/** A scan by centre and span, and the peaks that it finds. */
import { InputError } from '../common/errors';
import { clamp } from '../common/numbers';
import { CHIPS, distanceToBand, nearestBand, receiverFor } from '../radio/chips';
import type { RadioConfig } from '../radio/config';
import { applyParameters, filterWidthsHz } from '../radio/parameters';
import { withChip } from '../radio/retarget';
import { decodeRf, trimHz } from '../radio/rf';
import { fromDb } from '../reception/maths';
import { formatHz } from '../units/format';
import type { ChannelRange } from './traffic';

const MOST_STEPS = 254;
/** More would only make a pass slow. */
const USUAL_STEPS = 100;
/** A peak stands this far above the floor, and above the dip that parts it from a higher one. */
const PROMINENCE_DB = 10;

/** The radio steps through channels, so the span becomes channels. It ends at the edges of the chip's band. */
export function planSpan(
  given: RadioConfig,
  centreHz: number,
  spanHz: number,
): ChannelRange & { config: RadioConfig } {
  const band = nearestBand(given.chip, centreHz);
  if (distanceToBand(band, centreHz) > 1e3) {
    const bands = CHIPS[given.chip].bands.map(({ lowHz, highHz }) => `${lowHz / 1e6} to ${highHz / 1e6}`);
    throw new InputError(
      `${formatHz(centreHz)} is outside the bands of the ${given.chip}.`,
      `Choose a centre from ${bands.join(', or ')} MHz.`,
    );
  }
  const listener = withChip(given, receiverFor(given.chip));
  const filterHz = decodeRf(listener).rxBandwidthHz!;
  const spacingHz = Math.max(spanHz / MOST_STEPS, Math.min(spanHz / USUAL_STEPS, filterHz / 2));
  const stepHz = decodeRf(applyParameters(listener, { spacingHz })).channelSpacingHz;
  const stepsWithin = (roomHz: number): number =>
    clamp(Math.min(Math.round(spanHz / 2 / stepHz), Math.floor(roomHz / stepHz)), 0, MOST_STEPS / 2);
  const [below, above] = [stepsWithin(centreHz - band.lowHz), stepsWithin(band.highHz - centreHz)];
  // With a filter narrower than the step, a signal could hide between two readings.
  const bandwidthHz =
    filterHz < stepHz ? filterWidthsHz(given.crystalHz).find((hz) => hz >= stepHz) : undefined;
  const frequencyHz = centreHz - below * stepHz - trimHz(listener);
  const config = applyParameters(listener, { frequencyHz, channel: 0, spacingHz, bandwidthHz });
  return { config, first: 0, last: below + above };
}

export interface Peak {
  /** Among the readings, and so often between two. A signal is flat across the filter, and this is its middle. */
  index: number;
  dbm: number;
}

/** Strongest first. */
export function findPeaks(dbm: number[]): Peak[] {
  const floor = dbm.toSorted((a, b) => a - b)[Math.floor(dbm.length / 4)];
  const peaks: Peak[] = [];
  const claimed = new Set<number>();
  for (const top of dbm.map((_, index) => index).sort((a, b) => dbm[b] - dbm[a])) {
    if (dbm[top] < floor + PROMINENCE_DB) break;
    let [first, last] = [top, top];
    while (dbm[first - 1] > dbm[top] - PROMINENCE_DB) first--;
    while (dbm[last + 1] > dbm[top] - PROMINENCE_DB) last++;
    if (![...claimed].some((index) => index >= first && index <= last)) {
      const powers = dbm.slice(first, last + 1).map(fromDb);
      const total = powers.reduce((sum, power) => sum + power);
      peaks.push({
        index: first + powers.reduce((sum, power, at) => sum + at * power, 0) / total,
        dbm: dbm[top],
      });
    }
    claimed.add(top);
  }
  return peaks;
}
