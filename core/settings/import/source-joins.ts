import { parseNumber, registerIn } from './names';
import type { SourceLine } from './source-tokens';

const MAX_JOINED = 60;

const isName = (line?: SourceLine): boolean =>
  line?.tokens.length === 2 && line.tokens[1] === ',' && registerIn(line.tokens[0]) !== undefined;

/** A call that names a register and stops after a comma. */
function isOpenCall({ tokens }: SourceLine): boolean {
  if (tokens.at(-1) !== ',' || tokens.length > MAX_JOINED || tokens[0] === '#') return false;
  const count = (mark: string): number => tokens.filter((token) => token === mark).length;
  const isPlain = !tokens.includes('{') && !tokens.includes('[');
  return isPlain && count('(') > count(')') && tokens.some(registerIn);
}

/** Names and numbers that take turns, one to a line. A comment that names another register marks a struct. */
function isSplitPair(lines: SourceLine[], at: number): boolean {
  if (!isName(lines[at]) || parseNumber(lines[at + 1].tokens[0] ?? '') === undefined) return false;
  const label = (lines[at + 1].comment.slice(0, 200).match(/\w+/g) ?? []).map(registerIn).find(Boolean);
  if (label && label.slot !== registerIn(lines[at].tokens[0])?.slot) return false;
  const next = lines.slice(at + 2, at + 12).find(({ tokens }) => tokens.length);
  const previous = lines.slice(Math.max(0, at - 12), at).filter(({ tokens }) => tokens.length);
  return isName(next) || isName(previous.at(-2));
}

/** Puts a register and its value back on one line, where a formatter has parted them. */
export function joinSplitWrites(lines: SourceLine[]): SourceLine[] {
  const joined: SourceLine[] = [];
  for (const [at, line] of lines.entries()) {
    const last = joined.at(-1);
    const follows = last && line.tokens[0] !== '#' && (isOpenCall(last) || isSplitPair(lines, at - 1));
    if (follows) joined[joined.length - 1] = { ...last, tokens: last.tokens.concat(line.tokens) };
    else joined.push(line);
  }
  return joined;
}
