import { PATABLE_SIZE, REGISTER_COUNT } from '../../radio/registers';
import { PATABLE_ADDRESSES } from './byte-list';
import { PA_SLOT } from './draft';
import { registerIn } from './names';
import { type Constants, evaluate } from './source-values';

const MAX_CALL = 60;
const WRITER = /wr|reg|set|put|spi|cfg|conf/i;
const READER = /read|print/i;
const CHECKER = /(^|_)(rd|get|verify|check|expect|assert|compare|log)(?![a-z])/;

/** `getReg` and `cc_rd` only look at a register; `setTarget` and `writeAndVerify` do not. */
export function onlyReads(callee: string): boolean {
  const words = callee.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase();
  return READER.test(callee) || (CHECKER.test(words) && !/write|(^|_)(set|wr)(?![a-z])/.test(words));
}

export function isWriterCall(tokens: string[], at: number): boolean {
  return tokens[at + 1] === '(' && WRITER.test(tokens[at]) && !onlyReads(tokens[at]);
}

/** The comma or bracket that ends the argument at `start`. */
export function argumentEnd(tokens: string[], start: number): number {
  let [at, depth] = [start, 0];
  for (; at < tokens.length && at < start + MAX_CALL; at++) {
    const token = tokens[at];
    if (token === '(' || token === '[' || token === '{') depth++;
    else if (token === ')' || token === ']' || token === '}') depth--;
    if (depth < 0 || (depth === 0 && (token === ',' || token === ';'))) break;
  }
  return at;
}

/** Where the name is of the function that has the token at `at` among its arguments. */
export function calleeOf(tokens: string[], at: number): number | undefined {
  for (let open = at - 1, depth = 0; open > 0 && open > at - MAX_CALL && tokens[open] !== ';'; open--) {
    if (tokens[open] === ')') depth++;
    else if (tokens[open] === '(' && depth > 0) depth--;
    else if (tokens[open] === '(' && /^\w/.test(tokens[open - 1])) return open - 1;
  }
  return undefined;
}

function argumentsOf(tokens: string[], open: number): string[][] {
  const found: string[][] = [];
  for (let at = open; at < open + MAX_CALL && (at === open || tokens[at] === ',');) {
    const end = argumentEnd(tokens, at + 1);
    if (end > at + 1) found.push(tokens.slice(at + 1, end));
    at = end;
  }
  return found;
}

export interface Burst {
  slot: number;
  bytes: number[];
  /** The array that holds the bytes, unless they stand in the call. */
  name?: string;
  end: number;
}

/** `burst(PATABLE, power, 8)` or `burst(0x0D, [0x10, 0xB0, 0x71])`. Longer lists are sets of their own. */
export function burstCall(
  tokens: string[],
  at: number,
  constants: Constants,
  arrays: Map<string, number[]>,
): Burst | undefined {
  if (!isWriterCall(tokens, at) && !(tokens[at + 1] === '(' && /^\w*burst$/i.test(tokens[at])))
    return undefined;
  if (onlyReads(tokens[at])) return undefined;
  const parts = argumentsOf(tokens, at + 1);
  if (parts.length < 2) return undefined;
  const valueOf = (part: string[]): number | undefined => evaluate(part, 0, constants).value;
  const bytesIn = (part: string[]): number[] | undefined => {
    if (arrays.has(part.at(-1) ?? '')) return arrays.get(part.at(-1) ?? '');
    const open = part.findLastIndex((token) => token === '[' || token === '{');
    // After a name, a square bracket takes one element.
    if (open < 0 || (part[open] === '[' && /^[\w\]]/.test(part[open - 1] ?? ''))) return undefined;
    const values = argumentsOf(part, open).map((item) => valueOf(item) ?? Infinity);
    return values.length && values.every((value) => value <= 0xff) ? values : undefined;
  };
  const slotIn = (part: string[]): number | undefined => {
    const named = part.map(registerIn).find(Boolean);
    if (named) return named.slot;
    const address = valueOf(part) ?? Infinity;
    if (PATABLE_ADDRESSES.includes(address)) return PA_SLOT;
    return /burst/i.test(tokens[at]) && address < REGISTER_COUNT ? address : undefined;
  };
  const buffer = parts.findIndex((part, index) => index > 0 && bytesIn(part));
  if (buffer < 0) return undefined;
  const before = parts.slice(0, buffer);
  const target = before.findLast((part) => part.some(registerIn)) ?? before[buffer - 1];
  const slot = slotIn(target);
  if (slot === undefined) return undefined;
  const lengthPart = parts[buffer + 1] ?? (target === before[buffer - 1] ? [] : before[buffer - 1]);
  const bytes = bytesIn(parts[buffer])?.slice(0, valueOf(lengthPart)) ?? [];
  const room = (slot < PA_SLOT ? REGISTER_COUNT : PA_SLOT + PATABLE_SIZE) - slot;
  if (!bytes.length || bytes.length > Math.min(room, PATABLE_SIZE)) return undefined;
  const name = parts[buffer].at(-1) ?? '';
  const end = parts.reduce((sum, part) => sum + part.length + 1, at + 1);
  return { slot, bytes, name: arrays.has(name) ? name : undefined, end };
}
