import type { ReactNode } from 'react';
import type { Change } from '../../core/report/facts';
import { listed } from '../../core/units/format';
import { Notice } from '../ui/notice';

const MOST_REGISTERS = 6;

interface Props {
  facts: Change[];
  registers?: Change[];
  title?: string;
  /** Buttons. */
  children?: ReactNode;
}

/** Says what is no longer as it was when a result came about. */
export function Outdated({
  facts,
  registers = [],
  title = 'Changed since this result:',
  children,
}: Props): ReactNode {
  if (!facts.length && !registers.length) return null;
  const names = registers.map(([name]) => name);
  const shown = names.length > MOST_REGISTERS ? [...names.slice(0, MOST_REGISTERS), 'more'] : names;
  return (
    <Notice level="warning">
      <strong>{title}</strong>
      <ul className="overrides">
        {facts.map(([name, before, after]) => (
          <li key={name}>
            {name}: was {before}; is now {after}
          </li>
        ))}
        {names.length > 0 && <li>Registers: {listed(shown)}</li>}
      </ul>
      {children && <div className="row wrap">{children}</div>}
    </Notice>
  );
}
