import { checkCount } from './draft';

export const MAX_DEPTH = 64;
const DISABLED = '0';
const CONTROL = /^(if|else|for|while|do|switch|try|catch)$/;
const STORAGE = /^(PROGMEM|EEMEM|typedef|enum)$/;
const IDENTIFIER = /^[a-z_]/i;

const not = (label: string): string => (label.startsWith('not ') ? label.slice(4) : `not ${label}`);

/** The open `#if` branches. None is evaluated, bar `#if 0`: each may hold a set. */
export class Branches {
  readonly labels: string[] = [];

  get disabled(): boolean {
    return this.labels.includes(DISABLED);
  }

  /** Follows a directive, and tells whether it was a conditional one. */
  follow([, keyword, ...rest]: string[]): boolean {
    if (!/^(if|ifdef|ifndef|elif|else|endif)$/.test(keyword)) return false;
    const words = rest.slice(0, 20).filter((token) => !/^(defined|[()])$/.test(token));
    const test = words
      .join(' ')
      .replace(/([=|&!]) ([=|&])/g, '$1$2')
      .slice(0, 80);
    const previous = keyword.startsWith('if') ? '' : (this.labels.pop() ?? '');
    if (keyword === 'else') this.labels.push(previous === '1' ? DISABLED : not(previous));
    else if (keyword !== 'endif') this.labels.push(keyword === 'ifndef' ? not(test) : test);
    checkCount(this.labels.length, MAX_DEPTH, 'nested conditions');
    return true;
  }
}

/** `row`: data pasted without its declaration. `inner`: a part of a function. */
export type BlockKind = 'data' | 'row' | 'function' | 'inner';

/** What a brace opens, judging by the statement before it. */
export function blockKind(head: string[], atTop: boolean): BlockKind {
  if (head.every((token) => token === ',')) return atTop ? 'row' : 'inner';
  if (head.at(-1) === ':' || head.some((token) => CONTROL.test(token))) return 'inner';
  const isData =
    (head.includes('=') && head.at(-1) !== ')') || head.at(-2) === 'define' || head.at(-1) === ']';
  return isData ? 'data' : 'function';
}

/** The name that a declaration declares: the word before its brackets or its equals sign. */
export function declaredName(head: string[], kind: BlockKind): string {
  const words = kind === 'data' && head.includes('=') ? head.slice(0, head.lastIndexOf('=')) : head;
  // TypeScript and Rust put the type after the name; C# and Java put the brackets before it.
  const typed = words.findLastIndex(
    (token, index) => token === ':' && /^(const|let|static|var)$/.test(words[index - 2] ?? ''),
  );
  if (kind === 'data' && typed > 0) return words[typed - 1].slice(0, 80);
  const [mark, last = ''] = words.slice(-2);
  if (kind === 'data' && mark === ']' && words.at(-3) === '[' && IDENTIFIER.test(last) && !STORAGE.test(last))
    return last.slice(0, 80);
  const bracket = words.findLastIndex(
    (token, index) => token === (kind === 'data' ? '[' : '(') && IDENTIFIER.test(words[index - 1] ?? ''),
  );
  const before = bracket < 0 ? words : words.slice(0, bracket);
  return before.findLast((token) => IDENTIFIER.test(token) && !STORAGE.test(token))?.slice(0, 80) ?? '';
}
