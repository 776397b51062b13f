import { type ReactNode, useState } from 'react';

interface Props {
  label: string;
  max: number;
  step: number;
  value: number;
  onChange(value: number): void;
}

/** For a value that main holds. It shows the user's own position until main has caught up, so it never jumps back. */
export function Slider({ label, value, onChange, ...limits }: Props): ReactNode {
  const [moved, setMoved] = useState<number | null>(null);
  if (moved === value) setMoved(null);
  return (
    <input
      type="range"
      aria-label={label}
      min={0}
      {...limits}
      value={moved ?? value}
      onBlur={() => setMoved(null)}
      onChange={({ target }) => {
        setMoved(target.valueAsNumber);
        onChange(target.valueAsNumber);
      }}
    />
  );
}
