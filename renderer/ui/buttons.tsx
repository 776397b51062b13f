import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes, ReactNode } from 'react';

type Attributes = ButtonHTMLAttributes<HTMLButtonElement>;

/** For an action that disables its own button for a while. Truly disabled, the button would lose the focus. */
export function ActionButton({ disabled, onClick, ...attributes }: Attributes): ReactNode {
  return (
    <button type="button" {...attributes} aria-disabled={disabled} onClick={disabled ? undefined : onClick} />
  );
}

export function IconButton({
  label,
  icon: Icon,
  ...attributes
}: Attributes & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <ActionButton className="quiet" aria-label={label} title={label} {...attributes}>
      <Icon aria-hidden />
    </ActionButton>
  );
}
