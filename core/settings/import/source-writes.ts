import { PATABLE_ADDRESSES } from './byte-list';
import { parseNumber, registerIn, type RegisterWord } from './names';
import { type Constants, evaluate } from './source-values';

const WRITER = /wr|reg|set|put|spi|cfg|conf/i;

export interface Found {
  value: number | undefined;
  /** The token after it. */
  end: number;
}

/** The value that follows the register named at `at`, in a macro, an assignment, a pair or a call. */
export function namedValue(
  tokens: string[],
  at: number,
  { slot, wholeTable }: RegisterWord,
  constants: Constants,
): (Found & { isPair: boolean }) | undefined {
  let start = tokens[at + 1] === ']' ? at + 2 : at + 1;
  const isDefinition = tokens[at - 1] === 'define' || tokens[start] === 'EQU';
  const separator = /^([,=:]|EQU)$/.test(tokens[start] ?? '') ? tokens[start++] : '';
  if (tokens[start] === '>') start++;
  if ((!separator && !isDefinition && at > 0) || /^[={[]?$/.test(tokens[start] ?? '')) return undefined;
  const isPair = separator === ',';
  const before = tokens.slice(Math.max(0, at - 8), at);
  const callee = isPair
    ? before.findLast((token, index) => before[index + 1] === '(' && /^\w/.test(token))
    : undefined;
  if (callee && /read|print/i.test(callee)) return undefined;

  let { value, end } = evaluate(tokens, start, constants);
  const goesOn = isPair && value !== undefined && tokens[end] === ',';
  // Further arguments make it a burst or a write to some bits only.
  if (goesOn && callee) value = undefined;
  // A row of name, address and value.
  else if (goesOn && value === slot && parseNumber(tokens[end + 1] ?? '') !== undefined) {
    ({ value, end } = evaluate(tokens, end + 1, constants));
  }
  if (wholeTable) {
    // In `burst(PATABLE, paTable, 8)` the number is a length.
    const isBuffer =
      callee &&
      tokens[at - 1] === ',' &&
      (registerIn(tokens[at - 2]) || /^\d/.test(tokens[at - 2]) || /burst/i.test(callee));
    const isAddress = !isPair && PATABLE_ADDRESSES.includes(value ?? 0);
    return value === undefined || isBuffer || isAddress ? undefined : { value, end, isPair };
  }
  if (value !== undefined) return { value, end, isPair };
  // `write(FREQ2, settings->FREQ2)` only passes on what is defined elsewhere.
  const passesOn = tokens.slice(start, start + 6).some((token) => registerIn(token));
  return passesOn || !(isPair || isDefinition) ? undefined : { value, end: start + 1, isPair };
}

/** `writeReg(0x0D, 0x21)`, perhaps with a handle first. */
export function numericCall(
  tokens: string[],
  at: number,
  constants: Constants,
): (Found & { address: number }) | undefined {
  if (tokens[at + 1] !== '(' || !WRITER.test(tokens[at]) || /read/i.test(tokens[at])) return undefined;
  for (const start of [at + 2, at + 4, at + 5]) {
    const address = parseNumber(tokens[start] ?? '');
    if (address === undefined || !/^[(,]$/.test(tokens[start - 1]) || tokens[start + 1] !== ',') continue;
    if (tokens.slice(at, start).some((token) => registerIn(token))) return undefined;
    const { value, end } = evaluate(tokens, start + 2, constants);
    if (value !== undefined && tokens[end] === ')') return { address, value, end };
  }
  return undefined;
}
