import type { LucideIcon } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';
import { useStore } from '../store';
import { OptionChanges } from './fresh';
import { panes } from './panes';
import { Split } from './split';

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
  const isOpen = useStore(panes.options.open);
  const [changes, setChanges] = useState(0);
  const column = (
    <div className="column" hidden={!isOpen}>
      <div className="options" onChange={() => setChanges(changes + 1)}>
        {options}
      </div>
      <div className="actions" onClickCapture={holdBackWhileInvalid}>
        {actions}
      </div>
    </div>
  );
  return (
    <div className="workspace">
      <OptionChanges value={changes}>
        <Split
          side="left"
          label="the options"
          size={panes.options.size}
          fixed={isOpen ? undefined : 0}
          pane={column}
        >
          <div className="result" tabIndex={0}>
            {children}
          </div>
        </Split>
      </OptionChanges>
    </div>
  );
}

interface TabsProps<Name extends string> {
  label: string;
  names: readonly Name[];
  icons?: Record<Name, LucideIcon>;
  selected: Name;
  onSelect(name: Name): void;
}

export function Tabs<Name extends string>({
  label,
  names,
  icons,
  selected,
  onSelect,
}: TabsProps<Name>): ReactNode {
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    const back = names.length - 1;
    const step = { ArrowRight: 1, ArrowLeft: back, ...(icons && { ArrowDown: 1, ArrowUp: back }) }[key] ?? 0;
    const next = (names.indexOf(selected) + step) % names.length;
    if (!step) return;
    onSelect(names[next]);
    (currentTarget.children[next] as HTMLElement).focus();
  };
  const iconOf = (name: Name): ReactNode => {
    const Icon: LucideIcon | undefined = icons?.[name];
    return Icon && <Icon aria-hidden />;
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
          {iconOf(name)}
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
