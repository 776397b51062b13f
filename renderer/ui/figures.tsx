import type { ReactNode } from 'react';

/** `key` is the class of a coloured square, for a figure that also appears in a bar. */
export type Figure = [name: string, value: string, key?: string];

export function Figures({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <dl className="figures">
      {figures.map(([name, value, key]) => (
        <div key={name}>
          <dt className="muted">
            {key && <span className={`key ${key}`} />}
            {name}
          </dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
