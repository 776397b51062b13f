import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="stack">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** An action would otherwise use the field's old value, unnoticed. Stopping is always allowed. */
function holdBackWhileInvalid(event: MouseEvent): void {
  const refused = event.currentTarget
    .closest('.workspace')!
    .querySelector<HTMLElement>('[aria-invalid=true]');
  if (!refused || (event.target as Element).closest('[data-stops]')) return;
  event.stopPropagation();
  refused.focus();
}

/** Every tab has this shape: a column of options that ends in the main action, and one large result. */
export function Workspace({
  options,
  actions,
  children,
}: Record<'options' | 'actions' | 'children', ReactNode>): ReactNode {
  return (
    <div className="workspace">
      <div className="column">
        <div className="options">{options}</div>
        <div className="actions" onClickCapture={holdBackWhileInvalid}>
          {actions}
        </div>
      </div>
      <div className="result" tabIndex={0}>
        {children}
      </div>
    </div>
  );
}

interface TabsProps<Name> {
  label: string;
  names: readonly Name[];
  selected: Name;
  onSelect(name: Name): void;
}

export function Tabs<Name extends string>({ label, names, selected, onSelect }: TabsProps<Name>): ReactNode {
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? names.length - 1 : 0;
    const next = (names.indexOf(selected) + step) % names.length;
    if (!step) return;
    onSelect(names[next]);
    (currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === selected}
          tabIndex={name === selected ? 0 : -1}
          onClick={() => onSelect(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

/** Tabs within a result, of which only the chosen page is mounted. */
export function Pages({ label, pages }: { label: string; pages: Record<string, ReactNode> }): ReactNode {
  const names = Object.keys(pages);
  const [selected, setSelected] = useState(names[0]);
  return (
    <>
      <div className="pages">
        <Tabs label={label} names={names} selected={selected} onSelect={setSelected} />
      </div>
      {pages[selected]}
    </>
  );
}
