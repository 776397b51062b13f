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

/** Macros with one value. Those named after a register are settings or addresses, and are read as such. */
export function constantsOf(lines: SourceLine[]): Constants {
  const constants: Constants = new Map();
  for (const { tokens } of lines) {
    if (tokens[0] !== '#' || tokens[1] !== 'define' || tokens.length < 4 || registerIn(tokens[2])) continue;
    const { value } = evaluate(tokens, 3, constants);
    constants.set(
      tokens[2],
      constants.has(tokens[2]) && constants.get(tokens[2]) !== value ? undefined : value,
    );
  }
  return constants;
}
