import type { ReactNode } from 'react';
import {
  type AirConditions,
  type Interferer,
  INTERFERER_BANDWIDTH_HZ,
  lossBetween,
} from '../../core/emulation/air';
import { decodeRf } from '../../core/radio/rf';
import { FLAW_NAMES } from '../../core/report/facts';
import { QUANTITIES } from '../../core/units/quantity';
import { send } from '../api/bridge';
import { useBoards } from '../api/queries';
import { history } from '../settings/editor';
import { CheckField, SelectField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Amount } from './amount';
import { boardOptions, selectedBoardId, useSelectedBoard } from './selection';

const INTERFERER_DBM = -70;
const SWITCHES = Object.entries(FLAW_NAMES) as [keyof typeof FLAW_NAMES, string][];

export function InterfererFields({ interferer }: { interferer: Interferer | null }): ReactNode {
  const set = (next: Interferer | null): void => send('changeAir', { interferer: next });
  const onOurChannel = (): Interferer => ({
    frequencyHz: decodeRf(history.value.present.config).carrierFrequencyHz,
    bandwidthHz: INTERFERER_BANDWIDTH_HZ,
    powerDbm: INTERFERER_DBM,
  });
  return (
    <>
      <CheckField
        label="Interferer"
        checked={interferer !== null}
        onChange={(on) => set(on ? onOurChannel() : null)}
      />
      {interferer && (
        <>
          <Amount
            label="At"
            kind={QUANTITIES.frequency}
            unit="MHz"
            value={interferer.frequencyHz}
            onChange={(frequencyHz) => set({ ...interferer, frequencyHz })}
          />
          <Amount
            label="Level"
            kind={QUANTITIES.level}
            unit="dBm"
            value={interferer.powerDbm}
            onChange={(powerDbm) => set({ ...interferer, powerDbm })}
          />
        </>
      )}
    </>
  );
}

export function BoardFlaws({ air }: { air: AirConditions }): ReactNode {
  const boards = useBoards().filter(({ builtIn }) => builtIn);
  const selected = useSelectedBoard();
  const { id, flaws, arduino } = selected?.builtIn ? selected : boards[0];
  const others = boards.filter((other) => other.id !== id);
  if (!flaws) return null;
  const setLoss = (other: string, pathLossDb: number): void => {
    const links = air.links.filter(({ between }) => !(between.includes(id) && between.includes(other)));
    send('changeAir', {
      links: pathLossDb === air.pathLossDb ? links : [...links, { between: [id, other], pathLossDb }],
    });
  };
  return (
    <Section title="One board's impairments">
      <SelectField label="Board" value={id} options={boardOptions(boards)} onChange={selectedBoardId.set} />
      <Amount
        label="Crystal error"
        kind={QUANTITIES.crystalError}
        unit="ppm"
        value={flaws.crystalErrorPpm}
        onChange={(crystalErrorPpm) => send('setFlaws', { board: id, flaws: { crystalErrorPpm } })}
      />
      {others.map((other) => (
        <Amount
          key={other.id}
          label={`Loss to ${other.id}`}
          kind={QUANTITIES.pathLoss}
          unit="dB"
          value={lossBetween(air, id, other.id)}
          onChange={(db) => setLoss(other.id, db)}
        />
      ))}
      <Amount
        label="MCU clock"
        kind={QUANTITIES.oscillatorError}
        unit="ppm"
        value={flaws.oscillatorErrorPpm}
        onChange={(oscillatorErrorPpm) => send('setFlaws', { board: id, flaws: { oscillatorErrorPpm } })}
      />
      {SWITCHES.filter(([flaw]) => !arduino || flaw !== 'usbDelays').map(([flaw, label]) => (
        <CheckField
          key={flaw}
          label={label}
          checked={flaws[flaw]}
          onChange={(on) => send('setFlaws', { board: id, flaws: { [flaw]: on } })}
        />
      ))}
    </Section>
  );
}
