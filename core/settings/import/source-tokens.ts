import { checkCount } from './draft';

export interface SourceLine {
  number: number;
  /** Words, numbers and single marks. Strings lose their quotes, or vanish unless they are one word. */
  tokens: string[];
  comment: string;
}

const TOKEN = /[\w$%]+(?:\.\d+)?|"""|'''|"[^"]{0,300}"|'[^']{0,40}'|\/[/*]|\S/g;
const DIRECTIVE = /^#\s{0,8}(define|undef|if|ifdef|ifndef|elif|else|endif|include|pragma|error|warning)\b/;
const ASSEMBLER = /^(\.?(equ|db|retlw|dt|fcb|defb)|\.byte)$/i;
const MAX_TOKENS = 1_000_000;
export const MAX_LINES = 500_000;

export function splitLines(text: string): string[] {
  const lines = text.split('\n', MAX_LINES + 1);
  checkCount(lines.length, MAX_LINES, 'lines');
  return lines;
}

/** Parts code from comments, in the styles of C, Python and assemblers. */
export function sourceLines(text: string): SourceLine[] {
  const lines: SourceLine[] = [];
  /** What ends the open comment or Python docstring. */
  let closer = '';
  let count = 0;
  for (const [index, line] of splitLines(text).entries()) {
    const tokens: string[] = [];
    let comment = '';
    let isAssembler = false;
    for (let at = 0; at < line.length;) {
      checkCount(++count, MAX_TOKENS, 'words');
      if (closer) {
        const end = line.indexOf(closer, at);
        comment += `${line.slice(at, end < 0 ? undefined : end)} `;
        if (end < 0) break;
        [closer, at] = ['', end + closer.length];
        continue;
      }
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(line);
      if (!match) break;
      const [token] = match;
      at = TOKEN.lastIndex;
      const startsComment =
        token === '//' ||
        (token === ';' && (isAssembler || tokens.length === 0)) ||
        (token === '#' &&
          !/^[\d$]/.test(line.slice(at, at + 1)) &&
          !DIRECTIVE.test(line.slice(at - 1, at + 20)));
      if (startsComment) {
        comment += line.slice(at);
        break;
      }
      if (token === '/*') closer = '*/';
      else if (token === '"""' || token === "'''") closer = token;
      else if (/^'[ -~]'$/.test(token)) tokens.push(String(token.charCodeAt(1)));
      else if (/^["']./.test(token)) tokens.push(/^.\w+.$/.test(token) ? token.slice(1, -1) : '"');
      else if (tokens.length < 4 && ASSEMBLER.test(tokens.at(-1) === '.' ? `.${token}` : token)) {
        isAssembler = true;
        if (tokens.at(-1) === '.') tokens.pop();
        tokens.push(/^equ$/i.test(token) ? 'EQU' : 'DB');
      } else tokens.push(token);
    }
    // A macro's further lines are read like any other code.
    if (tokens.at(-1) === '\\') tokens.pop();
    if (tokens.length || comment) lines.push({ number: index + 1, tokens, comment });
  }
  return lines;
}
