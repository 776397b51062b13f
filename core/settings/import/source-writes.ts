import { PATABLE_SIZE } from '../../radio/registers';
import { PATABLE_ADDRESSES } from './byte-list';
import { parseNumber, registerIn, type RegisterWord } from './names';
import { argumentEnd, calleeOf, isWriterCall, onlyReads } from './source-calls';
import { type Constants, evaluate } from './source-values';

export interface Found {
  value: number | undefined;
  /** The token after it. */
  end: number;
}

export interface NamedValue extends Found {
  isPair: boolean;
  /** In `write(FREQ2, MY_FREQ2)`, the word that stands for a value defined elsewhere. */
  passesOn?: string;
}

/** Steps over what only turns a register's name into its address: `]`, `| BURST`, `as u8`, `.addr()`. */
function afterName(tokens: string[], at: number): number {
  const [mark, word] = [tokens[at + 1], tokens[at + 2] ?? ''];
  if (mark === ']') return at + 2;
  const isFlag = mark === '|' && (/write|burst/i.test(word) || [0, 0x40].includes(parseNumber(word) ?? -1));
  const isMember = mark === '.' && /^(addr|address|value|into)$/i.test(word);
  if (!isFlag && !isMember && mark !== 'as') return at + 1;
  const end = tokens[at + 3] === '(' && tokens[at + 4] === ')' ? at + 5 : at + 3;
  return tokens[end] === ',' ? end : at + 1;
}

/** In `burst(PATABLE, paTable, 8)` and `load(paTable, 8)` the number is a length. */
function isBuffer(tokens: string[], at: number, callee: number, start: number): boolean {
  const earlier = tokens.slice(callee + 2, at);
  const isCount = /^[1-9]$/.test(tokens[start]) && Number(tokens[start]) <= PATABLE_SIZE;
  return (
    isCount ||
    /len|size|count/i.test(tokens[start]) ||
    /cpy|copy/i.test(tokens[callee]) ||
    (earlier.includes(',') && /burst/i.test(tokens[callee])) ||
    earlier.some((token) => registerIn(token) || PATABLE_ADDRESSES.includes(parseNumber(token) ?? 0))
  );
}

/** `paTable[1] = 0xC0` at the start of a statement. */
export function paEntry(
  tokens: string[],
  at: number,
  constants: Constants,
): (Found & { index: number }) | undefined {
  const index = parseNumber(tokens[at + 2] ?? '') ?? PATABLE_SIZE;
  const shape = [tokens[at + 1], tokens[at + 3], tokens[at + 4]].join('');
  if (shape !== '[]=' || index >= PATABLE_SIZE || /^\w/.test(tokens[at - 1] ?? '')) return undefined;
  const found = evaluate(tokens, at + 5, constants);
  return found.value === undefined ? undefined : { value: found.value, end: found.end, index };
}

/** The value that follows the register named at `at`, in a macro, an assignment, a pair or a call. */
export function namedValue(
  tokens: string[],
  at: number,
  { slot, wholeTable }: RegisterWord,
  constants: Constants,
): NamedValue | undefined {
  let start = afterName(tokens, at);
  const isDefinition = tokens[at - 1] === 'define' || tokens[start] === 'EQU';
  const separator = /^([,=:]|EQU)$/.test(tokens[start] ?? '') ? tokens[start++] : '';
  if (tokens[start] === '>') start++;
  if ((!separator && !isDefinition && at > 0) || /^[={[]?$/.test(tokens[start] ?? '')) return undefined;
  const isPair = separator === ',';
  const callee = isPair ? calleeOf(tokens, at) : undefined;
  const isCall = callee !== undefined;
  if (isCall && onlyReads(tokens[callee])) return undefined;

  let { value, end } = evaluate(tokens, start, constants);
  const goesOn = isPair && value !== undefined && tokens[end] === ',';
  // Further arguments make it a burst or a write to some bits only.
  if (goesOn && isCall) value = undefined;
  // A row of name, address and value.
  else if (goesOn && value === slot && parseNumber(tokens[end + 1] ?? '') !== undefined) {
    ({ value, end } = evaluate(tokens, end + 1, constants));
  }
  if (wholeTable) {
    const isAddress = !isPair && PATABLE_ADDRESSES.includes(value ?? 0);
    const isNoPower = value === undefined || isAddress || (isCall && isBuffer(tokens, at, callee, start));
    return isNoPower ? undefined : { value, end, isPair };
  }
  if (value !== undefined) return { value, end, isPair };
  if (!isPair && !isDefinition) return undefined;
  const argument = tokens.slice(start, argumentEnd(tokens, start));
  const passesOn = argument.findLast(registerIn);
  if (!passesOn) return { value, end: start + 1, isPair };
  // A list of names is no list of pairs.
  if (!isCall && tokens[at - 1] !== '{') return undefined;
  return { value, end: start + argument.length, isPair, passesOn: argument.length === 1 ? passesOn : '' };
}

/** `writeReg(0x0D, 0x21)`, perhaps with a handle first. */
export function numericCall(
  tokens: string[],
  at: number,
  constants: Constants,
): (Found & { address: number }) | undefined {
  if (!isWriterCall(tokens, at)) return undefined;
  for (const start of [at + 2, at + 4, at + 5]) {
    const address = parseNumber(tokens[start] ?? '');
    if (address === undefined || !/^[(,]$/.test(tokens[start - 1]) || tokens[start + 1] !== ',') continue;
    if (tokens.slice(at, start).some((token) => registerIn(token))) return undefined;
    const end = argumentEnd(tokens, start + 2);
    if (tokens[end] === ')') return { address, value: evaluate(tokens, start + 2, constants).value, end };
  }
  return undefined;
}
