import { parseNumber, registerIn } from './names';
import type { SourceLine } from './source-tokens';

export type Constants = Map<string, number | undefined>;

const OPERATORS: Record<string, [precedence: number, (a: number, b: number) => number]> = {
  '|': [1, (a, b) => a | b],
  '&': [2, (a, b) => a & b],
  '<': [3, (a, b) => a << b],
  '>': [3, (a, b) => a >> b],
  '+': [4, (a, b) => a + b],
  '-': [4, (a, b) => a - b],
};
const CAST = /^(u?int\d+(_t)?|u8|byte|char|unsigned)$/i;
const CONSTANT = /^(const|constexpr|final)$/;
const MAX_EXPRESSION = 60;

/** The value of the expression at `start`, if it is made of numbers and constants, and where it ends. */
export function evaluate(
  tokens: string[],
  start: number,
  constants: Constants,
): { value?: number; end: number } {
  let at = start;
  const operand = (): number => {
    if (at - start > MAX_EXPRESSION) return NaN;
    const token = tokens[at++] ?? '';
    if (token === '#') return operand();
    if (token !== '(') return parseNumber(token) ?? constants.get(token) ?? NaN;
    if (CAST.test(tokens[at] ?? '')) {
      at += tokens[at + 1] === ')' ? 2 : 3;
      return operand();
    }
    const inner = expression(1);
    return tokens[at++] === ')' ? inner : NaN;
  };
  const expression = (lowest: number): number => {
    let value = operand();
    while (!Number.isNaN(value) && Object.hasOwn(OPERATORS, tokens[at] ?? '')) {
      const [precedence, apply] = OPERATORS[tokens[at]];
      if (precedence < lowest) break;
      if (precedence === 3 && tokens[at + 1] !== tokens[at++]) return NaN;
      at++;
      const right = expression(precedence + 1);
      value = Number.isNaN(right) ? NaN : apply(value, right);
    }
    return value;
  };
  const value = expression(1);
  const isWhole = value >= 0 && /^[,;)}\]]?$/.test(tokens[at] ?? '');
  return isWhole ? { value, end: at } : { end: start };
}

/** Where the name is in `#define A 1`, `const byte A = 1`, or `A = 1` as in Python or an enum. */
function definedAt(tokens: string[]): number | undefined {
  if (tokens[0] === '#') return tokens[1] === 'define' && tokens.length > 3 ? 2 : undefined;
  const head = tokens.slice(0, 8);
  const at = head.indexOf('=') - 1;
  if (at < 0 || !/^[a-z_]/i.test(tokens[at])) return undefined;
  const isConstant =
    head.slice(0, at).every((token) => /^\w/.test(token)) && head.some((token) => CONSTANT.test(token));
  return isConstant || (at === 0 && /^[A-Z][A-Z\d_]+$/.test(tokens[0])) ? at : undefined;
}

/** Constants with one value. Those named after a register are settings or addresses, and are kept apart. */
export function constantsOf(lines: SourceLine[]): { constants: Constants; registerMacros: Constants } {
  const [constants, registerMacros]: Constants[] = [new Map(), new Map()];
  for (const { tokens } of lines) {
    const at = definedAt(tokens);
    if (at === undefined) continue;
    const name = tokens[at];
    const { value } = evaluate(tokens, tokens[0] === '#' ? at + 1 : at + 2, constants);
    const known = registerIn(name) ? registerMacros : constants;
    known.set(name, known.has(name) && known.get(name) !== value ? undefined : value);
  }
  return { constants, registerMacros };
}
