/** What the Sweep tab varies, and how far. */
import { type ReactNode, useMemo } from 'react';
import { InputError } from '../../core/common/errors';
import type { Run } from '../../core/per/runs';
import {
  INTERFERER_KINDS,
  type InterfererPlace,
  shownValue,
  SWEEP_VARIABLES,
  type SweepRange,
  type SweepVariable,
  usualRange,
  VARIABLES,
} from '../../core/per/sweeps';
import type { RadioConfig } from '../../core/radio/config';
import { QUANTITIES } from '../../core/units/quantity';
import { Amount } from '../boards/amount';
import { oneOf, preference, wholeNumber } from '../preferences';
import { useStore } from '../store';
import { SelectField, TextField } from '../ui/fields';

const isRange = (text: string): boolean => /^(-?[\d.]+ -?[\d.]+ -?[\d.]+)?$/.test(text);

/** For those that the list would cut off. */
const SHORT_NAMES: Partial<Record<SweepVariable, string>> = {
  offset: 'Offset',
  bandwidth: 'RX filter',
  interfererLevel: 'Interferer',
};

const kept = {
  variable: oneOf('sweep.variable', SWEEP_VARIABLES, 'pathLoss'),
  /** From, to and step. Until the user types one, a range follows the settings. */
  ranges: new Map(
    SWEEP_VARIABLES.map((name) => [name, preference<string>(`sweep.range.${name}`, '', isRange)]),
  ),
  interfererHz: wholeNumber('sweep.interfererHz', 0, QUANTITIES.offset.min, QUANTITIES.offset.max),
  interfererKind: oneOf('sweep.interfererKind', INTERFERER_KINDS),
};

function parseNumber(text: string): number {
  const number = text.trim().replace(',', '.').replace('−', '-');
  if (/^[+-]?\d+(\.\d+)?$/.test(number)) return Number(number);
  throw new InputError('That is not a number.', 'Type one without its unit, such as 2.5.');
}

export function restoreRange({ variable, points, conditions }: Run): void {
  const values = points.map(({ value }) => value);
  kept.variable.set(variable!);
  const step = Number(Math.abs(values[1] - values[0]).toFixed(6)) || 1;
  if (values.length) kept.ranges.get(variable!)!.set([values[0], values.at(-1), step].join(' '));
  const swept = conditions?.interferers?.find(({ levelDbm }) => levelDbm === null);
  if (!swept || swept.kind === 'noise') return;
  kept.interfererHz.store.set(swept.offsetHz);
  kept.interfererKind.set(swept.kind);
}

interface Choice {
  variable: SweepVariable;
  range: SweepRange;
  interferer: InterfererPlace;
}

export function useSweepRange(config: RadioConfig, emulated: boolean): [Choice, fields: ReactNode] {
  const variables = SWEEP_VARIABLES.filter((name) => emulated || !VARIABLES[name].emulatedOnly);
  const picked = useStore(kept.variable);
  const variable = variables.includes(picked) ? picked : variables[0];
  const store = kept.ranges.get(variable)!;
  const typed = useStore(store);
  const usual = useMemo(() => usualRange(variable, config), [variable, config]);
  const range = typed ? (typed.split(' ').map(Number) as SweepRange) : usual;
  const interferer = { offsetHz: useStore(kept.interfererHz.store), kind: useStore(kept.interfererKind) };
  const { unit, scale = 1, fromChip } = VARIABLES[variable];
  const fields = (
    <>
      <SelectField
        label="Vary"
        value={variable}
        options={variables.map((name) => [name, SHORT_NAMES[name] ?? VARIABLES[name].name] as const)}
        onChange={kept.variable.set}
      />
      {(fromChip ? ['From', 'To'] : ['From', 'To', 'Step']).map((label, index) => (
        <TextField
          key={variable + label}
          label={label}
          unit={unit}
          value={String(shownValue(variable, range[index]))}
          onCommit={(text) =>
            store.set(range.with(index, Number((parseNumber(text) * scale).toFixed(6))).join(' '))
          }
        />
      ))}
      {typed && (
        <button className="link" onClick={() => store.set('')}>
          Use a range that suits the settings
        </button>
      )}
      {variable === 'interfererLevel' && (
        <>
          <Amount
            label="Its offset"
            kind={QUANTITIES.offset}
            unit="kHz"
            value={interferer.offsetHz}
            onChange={(hz) => kept.interfererHz.store.set(Math.round(hz))}
          />
          <SelectField
            label="Its kind"
            value={interferer.kind}
            options={[
              ['same', 'Like the sender'],
              ['carrier', 'Plain carrier'],
            ]}
            onChange={kept.interfererKind.set}
          />
        </>
      )}
    </>
  );
  return [{ variable, range, interferer }, fields];
}
