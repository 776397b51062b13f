/** For the jobs that leave no run behind: what they were started with, and what has changed since. */
import type { ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import type { AirConditions } from '../../core/emulation/air';
import type { RadioConfig } from '../../core/radio/config';
import { changesIn, type Facts, registerFacts, settingsText } from '../../core/report/facts';
import { trimmed } from '../../core/units/format';
import { impairmentsAmong } from '../boards/air-controls';
import { settingsOf } from '../settings/derived';
import { Outdated } from './outdated';
import { FactList } from './run-parts';
import { airBetween } from './setup';

export interface JobFacts {
  facts: Facts;
  config: RadioConfig;
}

/** `own` are those of the job's own options. */
export function jobFacts(
  own: Facts,
  config: RadioConfig,
  air: AirConditions | undefined,
  ...[sender, receiver]: (BoardState | undefined)[]
): JobFacts {
  const between = air && airBetween(air, sender, receiver);
  const airFacts = between && {
    'Path loss': `${trimmed(between.pathLossDb!, 2)} dB`,
    Impairments: impairmentsAmong(air, [sender!, receiver!]).join('; ') || 'none',
  };
  return { facts: { ...own, Settings: settingsText(settingsOf(config)), ...airFacts }, config };
}

export function JobConditions({ started, now }: { started: JobFacts; now: JobFacts }): ReactNode {
  const [before, after] = [started, now].map(({ config }) => registerFacts(settingsOf(config)));
  return (
    <>
      <Outdated facts={changesIn(started.facts, now.facts)} registers={changesIn(before, after)} />
      <FactList facts={started.facts} />
    </>
  );
}
