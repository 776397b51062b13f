import { type ReactNode, useId, useState } from 'react';
import { groupBy } from '../../core/common/collections';
import { parseInteger } from '../../core/units/quantity';
import { DraftInput } from './draft-input';
import { ErrorNotice } from './notice';

interface TextFieldProps {
  label: string;
  value: string;
  unit?: string;
  disabled?: boolean;
  onCommit(text: string): void;
}

export function TextField({ label, unit, ...input }: TextFieldProps): ReactNode {
  const id = useId();
  const [refusal, setRefusal] = useState<{ error: unknown; value: string } | null>(null);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <DraftInput
          id={id}
          className="grow"
          {...input}
          onError={(error) => setRefusal({ error, value: input.value })}
        />
        {unit !== undefined && <span className="unit">{unit}</span>}
      </div>
      <ErrorNotice error={refusal?.value === input.value && refusal.error} />
    </div>
  );
}

interface IntegerFieldProps extends Omit<TextFieldProps, 'value' | 'onCommit'> {
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
}

export function IntegerField({ value, min, max, onChange, ...field }: IntegerFieldProps): ReactNode {
  const commit = (text: string): void =>
    onChange(parseInteger(text, `number for “${field.label}”`, min, max));
  return <TextField unit="" {...field} value={String(value)} onCommit={commit} />;
}

interface SelectProps<T> {
  value: T | null;
  options: readonly (readonly [value: T, label: string, group?: string])[];
  /** Shown when `value` is not among the options. */
  otherwise?: string;
  disabled?: boolean;
  onChange(value: T): void;
}

export function Select<T>({
  value,
  options,
  otherwise = 'Other',
  onChange,
  ...attributes
}: SelectProps<T> & { id?: string; 'aria-label'?: string }): ReactNode {
  const selected = options.findIndex(([option]) => option === value);
  const groups = [...groupBy([...options.keys()], (index) => options[index][2])];
  const option = (index: number): ReactNode => (
    <option key={index} value={index}>
      {options[index][1]}
    </option>
  );
  return (
    <select
      {...attributes}
      value={selected}
      onChange={(event) => onChange(options[Number(event.target.value)][0])}
    >
      {selected < 0 && (
        <option value={-1} disabled>
          {otherwise}
        </option>
      )}
      {groups.map(([group, indexes]) =>
        group ? (
          <optgroup key={group} label={group}>
            {indexes.map(option)}
          </optgroup>
        ) : (
          indexes.map(option)
        ),
      )}
    </select>
  );
}

export function SelectField<T>({ label, ...select }: SelectProps<T> & { label: string }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Select id={id} {...select} />
    </div>
  );
}

export function CheckField({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}): ReactNode {
  return (
    <label className="row">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
