import type { KeyboardEvent, ReactNode } from 'react';

interface HoldButtonProps {
  label: string;
  className: string;
  held: boolean;
  onHold(down: boolean): void;
  children: ReactNode;
}

/** Down for as long as the pointer or the key is, like the switch that it stands for. */
export function HoldButton({ label, className, held, onHold, children }: HoldButtonProps): ReactNode {
  const onKey = (event: KeyboardEvent): void => {
    if ((event.key === ' ' || event.key === 'Enter') && !event.repeat) onHold(event.type === 'keydown');
  };
  return (
    <button
      className={`${className} ${held ? 'held' : ''}`}
      aria-label={label}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        onHold(true);
      }}
      onLostPointerCapture={() => onHold(false)}
      onKeyDown={onKey}
      onKeyUp={onKey}
    >
      {children}
    </button>
  );
}
