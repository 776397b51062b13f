/** The manual, as the build makes it from docs/. It is a script of its own, loaded when Help is first opened. */
import MiniSearch from 'minisearch';

export interface ManualSection {
  anchor: string;
  title: string;
  text: string;
}

export interface ManualPage {
  /** Its file's name, without the ending. */
  name: string;
  title: string;
  html: string;
  sections: ManualSection[];
}

export interface Hit extends ManualSection {
  page: ManualPage;
}

export interface Manual {
  pages: ManualPage[];
  search(words: string): Hit[];
}

/** The build fills this in. */
declare const MANUAL_PAGES: ManualPage[];

const MAX_HITS = 30;
const pages = MANUAL_PAGES;
const hits = pages.flatMap((page) => page.sections.map((section) => ({ ...section, page })));
const index = new MiniSearch({ fields: ['title', 'text'] });

function search(words: string): Hit[] {
  if (!index.documentCount) index.addAll(hits.map(({ title, text }, id) => ({ id, title, text })));
  const found = index.search(words, { prefix: true, fuzzy: 0.15, combineWith: 'AND', boost: { title: 3 } });
  return found.slice(0, MAX_HITS).map(({ id }) => hits[id]);
}

(window as { rf04Manual?: Manual }).rf04Manual = { pages, search };
