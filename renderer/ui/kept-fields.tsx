/** Fields that show and change a preference. */
import type { ReactNode } from 'react';
import type { WholeNumber } from '../preferences';
import { type Store, useStore } from '../store';
import { CheckField, IntegerField } from './fields';

interface NumberProps {
  label: string;
  unit?: string;
  disabled?: boolean;
  of: WholeNumber;
}

export function KeptNumber({ of: { store, min, max }, ...field }: NumberProps): ReactNode {
  return <IntegerField {...field} min={min} max={max} value={useStore(store)} onChange={store.set} />;
}

export function KeptCheck({ label, of: store }: { label: string; of: Store<boolean> }): ReactNode {
  return <CheckField label={label} checked={useStore(store)} onChange={store.set} />;
}
