/** What a run comes to, and whether two differ, in a sentence or two. */
import { isError } from '../findings/finding';
import { judgementOf, type Run } from '../per/runs';
import { chanceOfDifference } from '../per/statistics';
import { shownValue, VARIABLES } from '../per/sweeps';
import { describeDistance } from '../reception/distance';
import { USUAL_PER } from '../reception/link';
import { formatCount, formatDbm, formatPercent, listed, trimmed } from '../units/format';

const FINE_PACKETS = 200;
const FINE_STEP_DB = 2;
/** With none lost, this many bring the 95 % interval below 1 %. */
const ENOUGH_PACKETS = 400;
const SIGNIFICANCE = 0.05;
const MOST_LISTED = 8;

export interface Verdict {
  level: 'good' | 'info' | 'warning' | 'error';
  text: string;
}

export function describeOnePercent({ onePercent: point, packets, points }: Run): string {
  if (!point) return '';
  const datasheet =
    point.datasheetDbm === null
      ? 'The datasheet has no figure for these settings.'
      : `The datasheet gives ${formatDbm(point.datasheetDbm)} for 20-byte packets.`;
  const coarse =
    packets < FINE_PACKETS ||
    !points.some(({ value }) => Math.abs(value - point.pathLossDb) <= FINE_STEP_DB / 2);
  const caveat = coarse
    ? ` This is rough: use ${FINE_PACKETS} packets or more, in steps of at most ${FINE_STEP_DB} dB.`
    : '';
  return `1 % PER at ${trimmed(point.pathLossDb, 1)} dB of path loss, which leaves ${formatDbm(point.levelDbm)}. ${datasheet}${caveat}`;
}

/** Such as "-20 to 20 and 40 kHz", for the points that were picked. */
function valuesText({ variable, points }: Run, isPicked: boolean[]): string {
  const value = (index: number): number => shownValue(variable, points[index].value);
  const stretches = isPicked.flatMap((picked, first) => {
    if (!picked || isPicked[first - 1]) return [];
    const end = isPicked.indexOf(false, first);
    const last = (end < 0 ? isPicked.length : end) - 1;
    return last > first ? `${value(first)} to ${value(last)}` : `${value(first)}`;
  });
  const shown = stretches.length > MOST_LISTED ? [...stretches.slice(0, MOST_LISTED), 'more'] : stretches;
  return `${listed(shown)} ${VARIABLES[variable!].unit}`.trim();
}

function ofTest({ points: [{ result }] }: Run): Verdict {
  const { sent, received, per, perInterval95 } = result;
  const [low, high] = perInterval95;
  const failed = `${formatCount(sent - received)} of ${formatCount(sent)} packets failed`;
  if (received === 0) return { level: 'error', text: `No packet of ${formatCount(sent)} got through.` };
  if (low > USUAL_PER)
    return {
      level: per > 0.1 ? 'error' : 'warning',
      text: `${failed}: more than the usual limit of 1 %.`,
    };
  if (high <= USUAL_PER) return { level: 'good', text: `${failed}: within the usual limit of 1 %.` };
  const more = sent < ENOUGH_PACKETS ? `${ENOUGH_PACKETS} or more` : 'more';
  return { level: 'info', text: `${failed}. It takes ${more} to tell whether the PER is within 1 %.` };
}

function ofSweep(run: Run): Verdict {
  if (run.onePercent) return { level: 'info', text: describeOnePercent(run) };
  const good = run.points.map(({ result }) => result.per <= USUAL_PER);
  if (!good.includes(true)) return { level: 'error', text: 'The PER was above 1 % at every point.' };
  const name = VARIABLES[run.variable!].name.toLowerCase();
  const where = good.includes(false) ? `where the ${name} was ${valuesText(run, good)}` : 'at every point';
  const caveat =
    run.packets < ENOUGH_PACKETS
      ? ` It takes ${ENOUGH_PACKETS} packets a point to show that the PER is that low.`
      : '';
  return { level: 'info', text: `At most 1 % of the packets failed ${where}.${caveat}` };
}

/** It is good only if nothing at all speaks against the run. */
export function verdictOf(run: Run): Verdict {
  if (!run.points.some(({ result }) => result.sent)) return { level: 'warning', text: 'No packet was sent.' };
  const { level, text } = run.variable ? ofSweep(run) : ofTest(run);
  const { findings, diagnosis } = judgementOf(run);
  const doubts = [
    !diagnosis.length && findings.some(isError) && 'The settings as given have an error.',
    findings.some(({ id }) => id === 'proves-little') && 'The emulator can only guess at these settings.',
    run.conditions?.changedMeanwhile && 'The air or a board was changed while it ran.',
    !run.complete && 'It did not run to its end.',
  ].filter(Boolean);
  return { level: doubts.length && level !== 'error' ? 'warning' : level, text: [text, ...doubts].join(' ') };
}

const chanceText = (chance: number): string =>
  chance < 0.001 ? 'p < 0.001' : `p = ${Number(chance.toPrecision(2))}`;

/** Whether the two differ in PER by more than chance would make them. */
export function describeSignificance(a: Run, b: Run): string {
  const pairs = a.points.map(({ value, result }) => {
    const other = a.variable === b.variable && b.points.find((point) => point.value === value)?.result;
    return other && other.sent && result.sent ? ([result, other] as const) : null;
  });
  const shared = pairs.filter((pair) => pair !== null);
  if (!shared.length) return 'The two have no point in common, so their PER cannot be compared.';
  if (!a.variable) {
    const chance = chanceOfDifference(...shared[0]);
    const figures = `${shared[0].map(({ per }) => formatPercent(per)).join(' against ')}`;
    return chance < SIGNIFICANCE
      ? `${figures}: the difference is significant (${chanceText(chance)}, Fisher's exact test). “${(shared[0][0].per < shared[0][1].per ? a : b).name}” is better.`
      : `${figures}: the difference is not significant (${chanceText(chance)}, Fisher's exact test). More packets may show one.`;
  }
  // Among many points, one would differ by chance.
  const differs = pairs.map(
    (pair) => pair !== null && chanceOfDifference(...pair) < SIGNIFICANCE / shared.length,
  );
  const method = `Fisher's exact test on ${shared.length} shared ${shared.length > 1 ? "points, with Bonferroni's correction" : 'point'}`;
  if (!differs.includes(true)) return `The difference in PER is not significant at any point (${method}).`;
  const leads = [a, b].flatMap(({ name }, at) => {
    const isBetter = pairs.map((pair, index) => differs[index] && pair![at].per < pair![1 - at].per);
    return isBetter.includes(true) ? `“${name}” loses fewer packets at ${valuesText(a, isBetter)}.` : [];
  });
  return `${leads.join(' ')} The difference is significant (${method}).`;
}

/** How much more path loss one sweep bears than the other, or '' unless both cross 1 %. */
export function describeGain(a: Run, b: Run): string {
  if (!a.onePercent || !b.onePercent) return '';
  const [weaker, stronger] = [a, b].sort((x, y) => x.onePercent!.pathLossDb - y.onePercent!.pathLossDb);
  const reach = ({ onePercent, settings }: Run): string =>
    describeDistance(onePercent!.pathLossDb, settings.rf.carrierFrequencyHz);
  const gainDb = stronger.onePercent!.pathLossDb - weaker.onePercent!.pathLossDb;
  return `At 1 % PER, “${stronger.name}” bears ${trimmed(gainDb, 1)} dB more loss: ${reach(stronger)}, against ${reach(weaker)}.`;
}
