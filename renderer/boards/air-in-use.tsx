import type { ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import { lossBetween } from '../../core/emulation/air';
import { QUANTITIES } from '../../core/units/quantity';
import { useAppState } from '../api/queries';
import { setLossBetween } from '../results/setup';
import { Section } from '../ui/layout';
import { Notice } from '../ui/notice';
import { airIsOpen, Distance, impairmentsAmong, PairLosses, SpeedField } from './air-controls';
import { Amount } from './amount';

interface Props {
  sender: BoardState | undefined;
  receiver: BoardState | undefined;
  lossIsSwept?: boolean;
}

/** All of the emulated air that bears on a job between two boards. */
export function AirInUse({ sender, receiver, lossIsSwept }: Props): ReactNode {
  const air = useAppState((state) => state.air);
  if (!air || !sender?.builtIn || !receiver?.builtIn) return null;
  const [from, to] = [sender.id, receiver.id];
  const lossDb = lossBetween(air, from, to);
  const impairments = impairmentsAmong(air, [sender, receiver]);
  return (
    <Section title="Emulated air">
      {!lossIsSwept && from !== to && (
        <>
          <Amount
            label="Path loss"
            kind={QUANTITIES.pathLoss}
            unit="dB"
            value={lossDb}
            onChange={(db) => setLossBetween(air, from, to, db)}
          />
          <Distance lossDb={lossDb} />
          <PairLosses
            links={air.links.filter(({ between }) => between.includes(from) && between.includes(to))}
          />
        </>
      )}
      {impairments.length > 0 && <Notice level="warning">Impaired by {impairments.join('; ')}.</Notice>}
      <SpeedField label="Run at" />
      <button className="link" onClick={() => airIsOpen.set(true)}>
        Impairments…
      </button>
    </Section>
  );
}
