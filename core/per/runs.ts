import type { Finding } from '../findings/finding';
import type { RadioConfig } from '../radio/config';
import { datasheetSensitivityDbm } from '../reception/published';
import { type Settings, toSettings } from '../settings/settings';
import type { Conditions } from './conditions';
import type { PerResult } from './statistics';
import { sentDbm, type SweepVariable } from './sweeps';

export const RUN_FORMAT = 'rf04-run';
export const RUN_VERSION = 1;

export interface RunPoint {
  value: number;
  result: PerResult;
}

/** Where a sweep over path loss crosses 1 % PER. */
export interface OnePercent {
  pathLossDb: number;
  levelDbm: number;
  /** For 20-byte packets; null if the datasheet has no figure for these settings. */
  datasheetDbm: number | null;
}

/** A single PER test or a sweep, with all that is needed to understand it later. This is also its file format. */
export interface Run {
  format: typeof RUN_FORMAT;
  version: number;
  name: string;
  emulated: boolean;
  /** Null for a single test, whose one point has the value 0. */
  variable: SweepVariable | null;
  packets: number;
  length: number;
  settings: Settings;
  /** Only if the receiver had other settings than the sender. */
  receiverSettings?: Settings;
  /** Only a run that was saved by an earlier release lacks them. */
  conditions?: Conditions;
  points: RunPoint[];
  /** False while it runs, and if it was stopped early. */
  complete: boolean;
  onePercent: OnePercent | null;
}

/** Interpolates on a logarithmic scale, where the curve is nearly straight. No losses count as half of one. */
function onePercentOf(config: RadioConfig, points: RunPoint[]): OnePercent | null {
  const sorted = points.filter(({ result }) => result.sent > 0).sort((a, b) => a.value - b.value);
  const index = sorted.findLastIndex(({ result }) => result.per < 0.01);
  const [below, above] = [sorted[index], sorted[index + 1]];
  if (!below || !above) return null;
  const [low, high] = [below, above].map(({ result }) =>
    Math.log10(Math.max(result.per, Math.min(0.5 / result.sent, 0.005))),
  );
  const pathLossDb = below.value + ((above.value - below.value) * (-2 - low)) / (high - low);
  return {
    pathLossDb,
    levelDbm: sentDbm(config) - pathLossDb,
    datasheetDbm: datasheetSensitivityDbm(config),
  };
}

export function makeRun(
  config: RadioConfig,
  facts: Pick<Run, 'name' | 'emulated' | 'variable' | 'packets' | 'length' | 'points' | 'conditions'>,
  plannedPoints = 1,
): Run {
  const onePercent = facts.variable === 'pathLoss' ? onePercentOf(config, facts.points) : null;
  return {
    format: RUN_FORMAT,
    version: RUN_VERSION,
    ...facts,
    complete: facts.points.filter(({ result }) => result.complete).length === plannedPoints,
    settings: toSettings({ config, name: facts.name }),
    onePercent,
  };
}

export function singleRun(
  name: string,
  config: RadioConfig,
  { packets, length }: Pick<Run, 'packets' | 'length'>,
  result: PerResult,
  conditions: Conditions,
): Run {
  return makeRun(config, {
    name,
    emulated: result.emulated,
    variable: null,
    packets,
    length,
    conditions,
    points: [{ value: 0, result }],
  });
}

/** Losses at one end are what a sweep is for, so only one that fails throughout has a diagnosis. */
export function judgementOf({
  points,
  variable,
}: Run): Pick<PerResult, 'received' | 'diagnosis'> & { findings: Finding[] } {
  const results = points.map(({ result }) => result);
  const hopeless = results.every(({ diagnosis }) => diagnosis.length);
  const best = results.toSorted((a, b) => a.per - b.per).at(0);
  // An offset is wrong on purpose, so the least one speaks for the settings.
  const meaningful =
    variable === 'offset'
      ? points
          .toSorted((a, b) => Math.abs(a.value) - Math.abs(b.value))
          .slice(0, 1)
          .map(({ result }) => result)
      : results.filter((result) => result === best || !result.diagnosis.length);
  return {
    received: best?.received ?? 0,
    diagnosis: hopeless ? (best?.diagnosis ?? []) : [],
    findings: meaningful.flatMap(({ findings = [] }) => findings),
  };
}

/** Runs are told apart by their names. */
export function freeName(wanted: string, taken: Pick<Run, 'name'>[]): string {
  let name = wanted;
  for (let copy = 2; taken.some((run) => run.name === name); copy++) name = `${wanted} (${copy})`;
  return name;
}
