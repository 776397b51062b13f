/** For the jobs that leave no run behind: what they were started with, and what has changed since. */
import { type ReactNode, useState } from 'react';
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

const airOf = ({ facts }: JobFacts): string => `${facts['Path loss']} ${facts.Impairments}`;

export function JobConditions({
  started,
  now,
  running,
}: {
  started: JobFacts;
  now: JobFacts;
  running: boolean;
}): ReactNode {
  const [before, after] = [started, now].map(({ config }) => registerFacts(settingsOf(config)));
  const [mixed, setMixed] = useState<JobFacts>();
  if (running && mixed !== started && airOf(started) !== airOf(now)) setMixed(started);
  const title = running
    ? 'Changed since the start. The air acts at once, the rest from the next start:'
    : undefined;
  const caution: Facts =
    mixed === started ? { Caution: 'The air was changed while it ran, so the result is a mixture.' } : {};
  return (
    <>
      <Outdated
        title={title}
        facts={changesIn(started.facts, now.facts)}
        registers={changesIn(before, after)}
      />
      <FactList facts={{ ...started.facts, ...caution }} />
    </>
  );
}
