import { createContext, useState } from 'react';

/** Counts the changes to the options of the tab that it is in. */
export const OptionChanges = createContext(0);

/** `message` for as long as `about` stays what it was when the message came. After that it is gone for good. */
export function useWhileTrue<T>(message: T, about: unknown[]): T | null {
  const [seen, setSeen] = useState({ message, about, gone: false });
  if (seen.message !== message) setSeen({ message, about, gone: false });
  else if (!seen.gone && about.some((value, index) => value !== seen.about[index]))
    setSeen({ ...seen, gone: true });
  return seen.gone ? null : message;
}
