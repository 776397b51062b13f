import { type InputHTMLAttributes, type ReactNode, useState } from 'react';

interface Props extends Omit<InputHTMLAttributes<HTMLInputElement>, 'value' | 'onError'> {
  value: string;
  /** Gets the text on Enter or on leaving the field. If it throws, the text stays for the user to correct. */
  onCommit(text: string): void;
  onError(error: unknown): void;
}

/** A text field that changes nothing until the user is done typing. Escape takes the typing back. */
export function DraftInput({ value, onCommit, onError, ...attributes }: Props): ReactNode {
  const [draft, setDraft] = useState<{ text: string; base: string; refused: boolean } | null>(null);
  // A value that changed from outside, as by undo, outranks what was being typed.
  const live = draft?.base === value ? draft : null;
  const discard = (): void => {
    setDraft(null);
    onError(null);
  };
  const commit = (): void => {
    try {
      if (live) onCommit(live.text);
      discard();
    } catch (error) {
      setDraft(live && { ...live, refused: true });
      onError(error);
    }
  };
  return (
    <input
      {...attributes}
      value={live?.text ?? value}
      aria-invalid={live?.refused}
      data-typing={live ? '' : undefined}
      autoComplete="off"
      spellCheck={false}
      onChange={(event) => setDraft({ text: event.target.value, base: value, refused: false })}
      onBlur={commit}
      onKeyDown={({ key }) => {
        if (key === 'Enter') commit();
        if (key === 'Escape') discard();
      }}
    />
  );
}
