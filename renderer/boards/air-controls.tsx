import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BoardState, Speed } from '../../core/api/state';
import type { AirConditions } from '../../core/emulation/air';
import { boardConditions } from '../../core/per/conditions';
import { decodeRf } from '../../core/radio/rf';
import { describeDistance, DISTANCE_ASSUMPTIONS } from '../../core/reception/distance';
import { impairmentsOf } from '../../core/report/facts';
import { trimmed } from '../../core/units/format';
import { QUANTITIES } from '../../core/units/quantity';
import { send } from '../api/bridge';
import { useAppState, useBoards } from '../api/queries';
import { airBetween } from '../results/setup';
import { useEdit } from '../settings/editor';
import { Store } from '../store';
import { SelectField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Popover } from '../ui/menu';
import { Notice } from '../ui/notice';
import { Slider } from '../ui/slider';
import { Amount } from './amount';
import { BoardFlaws, InterfererFields } from './impairments';

export const airIsOpen = new Store(false);

/** All that makes those boards, or the air around them, worse than ideal. */
export function impairmentsAmong(air: AirConditions, boards: BoardState[]): string[] {
  return impairmentsOf(
    airBetween(air, boards[0], boards[0]) ?? {},
    [...new Set(boards)].map(boardConditions),
  );
}

export function Distance({ lossDb }: { lossDb: number }): ReactNode {
  const { carrierFrequencyHz } = decodeRf(useEdit().config);
  return (
    <details className="muted small">
      <summary>Like {describeDistance(lossDb, carrierFrequencyHz)}</summary>
      At the editor’s frequency. {DISTANCE_ASSUMPTIONS}
    </details>
  );
}

export function PairLosses({ links }: Pick<AirConditions, 'links'>): ReactNode {
  if (!links.length) return null;
  const pairs = links.map(
    ({ between, pathLossDb }) => `${between.join(' and ')} have ${trimmed(pathLossDb, 1)} dB`,
  );
  return (
    <Notice level="info">
      <p>{pairs.join(', ')} of their own.</p>
      <button type="button" className="fix" onClick={() => send('changeAir', { links: [] })}>
        Use one loss for all pairs
      </button>
    </Notice>
  );
}

export function SpeedField({ label = 'Speed' }: { label?: string }): ReactNode {
  return (
    <SelectField<Speed>
      label={label}
      value={useAppState((state) => state.speed) ?? 'real'}
      options={[
        ['real', 'Real time'],
        ['max', 'Fastest'],
      ]}
      onChange={(speed) => send('setSpeed', { speed })}
    />
  );
}

function AirFields({ air }: { air: AirConditions }): ReactNode {
  const setLoss = (pathLossDb: number): void => send('changeAir', { pathLossDb });
  return (
    <>
      <Section title="Emulated air">
        <Amount
          label="Loss for all"
          kind={QUANTITIES.pathLoss}
          unit="dB"
          value={air.pathLossDb}
          onChange={setLoss}
        />
        <Slider label="Loss between boards" max={150} step={1} value={air.pathLossDb} onChange={setLoss} />
        <Distance lossDb={air.pathLossDb} />
        <PairLosses links={air.links} />
        <Amount
          label="Noise"
          kind={QUANTITIES.noise}
          unit="dB"
          value={air.noiseDb}
          onChange={(noiseDb) => send('changeAir', { noiseDb })}
        />
        <SpeedField />
        <InterfererFields interferer={air.interferer} />
      </Section>
      <BoardFlaws air={air} />
    </>
  );
}

export function AirControls(): ReactNode {
  const air = useAppState((state) => state.air);
  const boards = useBoards().filter(({ builtIn }) => builtIn);
  if (!air || !boards.length) return null;
  const count = impairmentsAmong(air, boards).length + air.links.length;
  const summary = (
    <>
      <span className="muted" aria-hidden>
        Air
      </span>{' '}
      {trimmed(air.pathLossDb, 1)} dB
      {count > 0 && (
        <span className="count warning">
          <TriangleAlert aria-hidden /> {count} <span className="unseen">impairments</span>
        </span>
      )}
    </>
  );
  return (
    <Popover label="Emulated air" open={airIsOpen} summary={summary}>
      <AirFields air={air} />
    </Popover>
  );
}
