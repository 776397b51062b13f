import './menu.css';
import * as Dropdown from '@radix-ui/react-dropdown-menu';
import * as Pop from '@radix-ui/react-popover';
import { ChevronDown, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Store, useStore } from '../store';

export interface MenuItem {
  label: string;
  disabled?: boolean;
  onSelect(): void;
}

interface MenuProps {
  label: string;
  /** With an icon, the label is not shown. */
  icon?: LucideIcon;
  /** Shown in place of the label. */
  text?: string;
  disabled?: boolean;
  items: MenuItem[];
  onOpen?(): void;
}

const PLACING = { sideOffset: 4, collisionPadding: 6 };

/** Nothing happens until an item is chosen. */
export function MenuButton({ label, icon: Icon, text, disabled, items, onOpen }: MenuProps): ReactNode {
  return (
    // A modal one would add a style element, which the content policy forbids.
    <Dropdown.Root modal={false} onOpenChange={(open) => open && onOpen?.()}>
      <Dropdown.Trigger
        className={Icon ? 'quiet' : 'menu-button'}
        aria-label={label}
        title={Icon && label}
        disabled={disabled}
      >
        {Icon ? (
          <Icon aria-hidden />
        ) : (
          <>
            <span>{text ?? label}</span>
            <ChevronDown aria-hidden />
          </>
        )}
      </Dropdown.Trigger>
      <Dropdown.Portal container={document.querySelector('main')}>
        <Dropdown.Content className="floating menu" align="end" {...PLACING}>
          {items.map(({ label, ...item }) => (
            <Dropdown.Item key={label} {...item}>
              {label}
            </Dropdown.Item>
          ))}
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}

interface PopoverProps {
  label: string;
  open: Store<boolean>;
  /** What its button shows. */
  summary: ReactNode;
  children: ReactNode;
}

/** Details that open from a summary. */
export function Popover({ label, open, summary, children }: PopoverProps): ReactNode {
  return (
    <Pop.Root open={useStore(open)} onOpenChange={open.set}>
      <Pop.Trigger className="quiet summary" title={label}>
        <span className="unseen">{label}</span> {summary}
      </Pop.Trigger>
      <Pop.Content
        className="floating popover"
        aria-label={label}
        {...PLACING}
        // Escape in a field first takes back the typing.
        onEscapeKeyDown={(event) =>
          document.activeElement?.matches('[data-typing]') && event.preventDefault()
        }
        // A field commits when it loses the focus, which it would not if it were simply removed.
        onPointerDownOutside={() => (document.activeElement as HTMLElement | null)?.blur()}
      >
        {children}
      </Pop.Content>
    </Pop.Root>
  );
}
