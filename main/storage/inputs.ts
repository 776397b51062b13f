/** The files that a command has read. The reader notes each, so that no command has to remember to. */
import { type BigIntStats, statSync } from 'node:fs';

const paths = new Set<string>();
let announce: ((text: string) => void) | null = null;

/** For one command. In the window, saving over a file that was opened is what the user means. */
export async function protectingInputs<T>(
  tell: (text: string) => void,
  command: () => Promise<T>,
): Promise<T> {
  announce = tell;
  try {
    return await command();
  } finally {
    announce = null;
    paths.clear();
  }
}

export function noteInput(path: string): void {
  if (announce) paths.add(path);
}

export function isSameFile(a: BigIntStats | undefined, b: BigIntStats | undefined): boolean {
  return a !== undefined && a.ino === b?.ino && a.dev === b.dev;
}

/** By any name or link. */
export function isInput(path: string): boolean {
  const stats = (of: string): BigIntStats | undefined =>
    statSync(of, { bigint: true, throwIfNoEntry: false });
  const output = stats(path);
  return [...paths].some((input) => isSameFile(output, stats(input)));
}

export function announceCopy(path: string, copy: string): void {
  announce?.(`Note: ${path} is also an input of this command, so the old file is kept as ${copy}`);
}
