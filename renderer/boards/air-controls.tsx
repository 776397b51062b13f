import type { ReactNode } from 'react';
import { type AirConditions, INTERFERER_BANDWIDTH_HZ, type Interferer, lossBetween } from '../../core/air';
import type { BoardState, Speed } from '../../core/api/state';
import { trimmed } from '../../core/format';
import { parseQuantity, QUANTITIES, type Quantity } from '../../core/quantity';
import { decodeRf } from '../../core/radio/rf';
import { send } from '../api/bridge';
import { useBoards, useStudio } from '../api/queries';
import { history } from '../settings/editor';
import { CheckField, SelectField, TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Slider } from '../ui/slider';
import { useSelectedBoard } from './selection';

const INTERFERER_DBM = -70;

function Amount({
  label,
  kind,
  unit,
  value,
  onChange,
}: {
  label: string;
  kind: Quantity;
  unit: string;
  value: number;
  onChange(value: number): void;
}): ReactNode {
  const shown = trimmed(value / kind.units[unit.toLowerCase()], 4);
  return (
    <TextField
      label={label}
      unit={unit}
      value={shown}
      onCommit={(text) => onChange(parseQuantity(text, kind, unit))}
    />
  );
}

function InterfererFields({ interferer }: { interferer: Interferer | null }): ReactNode {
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

function BoardFlaws({ board: { id, flaws }, air }: { board: BoardState; air: AirConditions }): ReactNode {
  const others = useBoards().filter((other) => other.emulated && other.id !== id);
  if (!flaws) return null;
  const setLoss = (other: string, pathLossDb: number): void => {
    const links = air.links.filter(({ between }) => !(between.includes(id) && between.includes(other)));
    send('changeAir', {
      links: pathLossDb === air.pathLossDb ? links : [...links, { between: [id, other], pathLossDb }],
    });
  };
  return (
    <>
      <h2>Board {id}</h2>
      <Amount
        label="Offset"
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
      <CheckField
        label="Silicon errata"
        checked={flaws.errata}
        onChange={(errata) => send('setFlaws', { board: id, flaws: { errata } })}
      />
    </>
  );
}

export function AirControls(): ReactNode {
  const air = useStudio((state) => state.air);
  const speed = useStudio((state) => state.speed);
  const board = useSelectedBoard();
  if (!air || !speed) return null;
  const setLoss = (pathLossDb: number): void => send('changeAir', { pathLossDb });
  return (
    <Section title="Emulated air">
      <Amount
        label="Path loss"
        kind={QUANTITIES.pathLoss}
        unit="dB"
        value={air.pathLossDb}
        onChange={setLoss}
      />
      <Slider label="Loss between boards" max={150} step={1} value={air.pathLossDb} onChange={setLoss} />
      <SelectField<Speed>
        label="Speed"
        value={speed}
        options={[
          ['real', 'Real time'],
          ['max', 'Fastest'],
        ]}
        onChange={(next) => send('setSpeed', { speed: next })}
      />
      <details className="impairments">
        <summary>Impairments</summary>
        <div className="stack">
          <Amount
            label="Noise"
            kind={QUANTITIES.noise}
            unit="dB"
            value={air.noiseDb}
            onChange={(noiseDb) => send('changeAir', { noiseDb })}
          />
          <InterfererFields interferer={air.interferer} />
          {board && <BoardFlaws board={board} air={air} />}
        </div>
      </details>
    </Section>
  );
}
