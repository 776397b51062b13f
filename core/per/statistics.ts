import type { Finding } from '../findings/finding';
import type { Override } from '../jobs/plan';

export interface PerCounts {
  sent: number;
  received: number;
  crcErrors: number;
}

export interface PerResult extends PerCounts {
  emulated: boolean;
  /** Never seen by the receiver. With `received` and `crcErrors` it adds up to `sent`. */
  lost: number;
  per: number;
  perInterval95: [number, number];
  meanRssiDbm: number | null;
  emulatedSeconds: number | null;
  /** False while the test runs, and when it was cancelled or a board failed. */
  complete: boolean;
  meanLqi: number | null;
  /** The sender's carrier, as the receiver sees it. */
  meanFrequencyOffsetHz: number | null;
  /** Payload bits that arrived whole, each second. */
  throughputBps: number | null;
  /** Packets that a board could not report because the host fell behind. They are still counted above. */
  droppedReports: number;
  /** The likely causes, when many packets were lost. */
  diagnosis: string[];
  /** Of the settings as given, and of the test. Only a result that was saved by an earlier release lacks them. */
  findings?: Finding[];
  /** What the test changed at each end. */
  overrides?: Record<'sender' | 'receiver', Override[]>;
  timeline: TimelinePoint[];
  /** Only if this computer worked a radio. It then set the pace, and sent again what it was too slow for. */
  hostEngine?: { repeatedPackets: number };
}

/** A stretch of a test, ending at `seconds`. */
export interface TimelinePoint {
  seconds: number;
  per: number;
  rssiDbm: number | null;
  lqi: number | null;
  frequencyOffsetHz: number | null;
  throughputBps: number;
}

/** Stirling's series, which is exact to double precision from 20 up. */
function logFactorial(n: number): number {
  if (n < 20) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  return (
    n * Math.log(n) -
    n +
    0.5 * Math.log(2 * Math.PI * n) +
    1 / (12 * n) -
    1 / (360 * n ** 3) +
    1 / (1260 * n ** 5)
  );
}

/** P(X ≤ k) for a binomial X with p ≥ k / n, where the terms shrink from k downwards. */
function lowerTail(k: number, n: number, p: number): number {
  const logChoose = logFactorial(n) - logFactorial(k) - logFactorial(n - k);
  let term = Math.exp(logChoose + k * Math.log(p) + (n - k) * Math.log1p(-p));
  let total = 0;
  for (let i = k; i >= 0 && term > total * 1e-15; i--) {
    total += term;
    term *= (i * (1 - p)) / ((n - i + 1) * p);
  }
  return total;
}

function upperLimit(k: number, n: number): number {
  if (k === n) return 1;
  let [low, high] = [k / n, 1];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (lowerTail(k, n, middle) > 0.025) low = middle;
    else high = middle;
  }
  return low;
}

/** The exact (Clopper-Pearson) 95 % interval for `failures` in `trials`. */
export function interval95(failures: number, trials: number): [number, number] {
  return [1 - upperLimit(trials - failures, trials), upperLimit(failures, trials)];
}

/** Fisher's exact test, two-sided: the chance of results this far apart, were both links equally good. */
export function chanceOfDifference(a: PerCounts, b: PerCounts): number {
  const logChoose = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);
  const [sent, failed] = [a.sent + b.sent, a.sent - a.received + b.sent - b.received];
  const chanceOf = (inA: number): number =>
    Math.exp(logChoose(a.sent, inA) + logChoose(b.sent, failed - inA) - logChoose(sent, failed));
  const seen = chanceOf(a.sent - a.received);
  // Further than this from the mean, the terms vanish.
  const [mean, reach] = [(failed * a.sent) / (sent || 1), 20 * Math.sqrt(failed) + 20];
  const last = Math.min(a.sent, failed, mean + reach);
  let total = 0;
  for (let inA = Math.max(0, failed - b.sent, Math.ceil(mean - reach)); inA <= last; inA++) {
    const chance = chanceOf(inA);
    if (chance <= seen * (1 + 1e-7)) total += chance;
  }
  return Math.min(1, total);
}

export function summarize(
  counts: PerCounts,
): Pick<PerResult, keyof PerCounts | 'lost' | 'per' | 'perInterval95'> {
  const { sent } = counts;
  // The two boards report at different moments, and noise can pass for a packet with a bad CRC.
  const received = Math.min(counts.received, sent);
  const crcErrors = Math.min(counts.crcErrors, sent - received);
  return {
    sent,
    received,
    crcErrors,
    lost: sent - received - crcErrors,
    per: sent ? (sent - received) / sent : 0,
    perInterval95: interval95(sent - received, sent),
  };
}

/** A result from counts alone, which is all that a stand-alone test gives. */
export function resultOf(
  counts: PerCounts,
  known: Pick<PerResult, 'emulated' | 'complete'> & Partial<PerResult>,
): PerResult {
  const unknown = {
    meanRssiDbm: null,
    emulatedSeconds: null,
    meanLqi: null,
    meanFrequencyOffsetHz: null,
    throughputBps: null,
  };
  const { emulated, ...rest } = known;
  return {
    emulated,
    ...summarize(counts),
    ...unknown,
    droppedReports: 0,
    diagnosis: [],
    findings: [],
    timeline: [],
    ...rest,
  };
}
