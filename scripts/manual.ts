/** Turns docs/ into the pages that Help shows. */
import { Marked, type Token } from 'marked';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { escapeHtml } from '../core/report/escape';
import type { ManualPage, ManualSection } from '../renderer/help/manual-pages';

/** What a newcomer wants comes first. The rest follow by name. */
// prettier-ignore
const FIRST = [
  'getting-started', 'window', 'settings', 'importing', 'findings', 'arduino', 'real-boards', 'per-testing', 'packets',
  'signals', 'exporting', 'firmware', 'command-line',
];

/** As GitHub makes them, so that the docs' own links hold. */
const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');

function sectionsOf(tokens: Token[]): ManualSection[] {
  const sections: ManualSection[] = [];
  for (const token of tokens) {
    if (token.type === 'heading')
      sections.push({ anchor: anchorOf(token.text), title: token.text.replaceAll('`', ''), text: '' });
    else if (sections.length)
      sections.at(-1)!.text += token.raw.replace(/\]\([^)]*\)/g, ' ').replace(/[`|\s]+/g, ' ');
  }
  return sections;
}

function pageOf(name: string, markdown: string): ManualPage {
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escapeHtml(text),
      // The dialog's own title is the first level.
      heading({ tokens, depth, text }) {
        return `<h${depth + 1} data-anchor="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth + 1}>`;
      },
      // The window opens nothing outside itself.
      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);
        const [isOurs, page = name, anchor = ''] = /^(?:([\w-]+)\.md)?(#.*)?$/.exec(href) ?? [];
        if (isOurs) return `<a href="#${page}${escapeHtml(anchor)}">${text}</a>`;
        return href.startsWith('http') && text !== href ? `${text} (${escapeHtml(href)})` : text;
      },
      image: ({ href, text }) => `<img src="${escapeHtml(basename(href))}" alt="${escapeHtml(text)}">`,
    },
  });
  const sections = sectionsOf(marked.lexer(markdown));
  return { name, title: sections[0].title, html: marked.parse(markdown, { async: false }), sections };
}

export function manualPages(folder: string): ManualPage[] {
  const names = readdirSync(folder).flatMap((file) => (file.endsWith('.md') ? basename(file, '.md') : []));
  return [...new Set([...FIRST, ...names.sort()])].map((name) =>
    pageOf(name, readFileSync(join(folder, `${name}.md`), 'utf8')),
  );
}
