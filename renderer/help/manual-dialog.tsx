import './manual.css';
import { useQuery } from '@tanstack/react-query';
import { type MouseEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { JobError } from '../../core/common/errors';
import { Store, useStore } from '../store';
import { Dialog } from '../ui/dialog';
import { ErrorNotice } from '../ui/notice';
import type { Manual } from './manual-pages';

/** A page's name, and after a # a heading in it. */
const place = new Store<{ address: string } | null>(null);

export function showManual(address = 'getting-started'): void {
  place.set({ address });
}

function loadManual(): Promise<Manual> {
  return new Promise((resolve, reject) =>
    document.head.append(
      Object.assign(document.createElement('script'), {
        src: 'manual.js',
        onload: () => resolve((window as { rf04Manual?: Manual }).rf04Manual!),
        onerror: () => reject(new JobError('The manual could not be loaded.', 'Start RF04 Studio again.')),
      }),
    ),
  );
}

function Reader({ manual, shown }: { manual: Manual; shown: { address: string } }): ReactNode {
  const [words, setWords] = useState('');
  const article = useRef<HTMLElement>(null);
  const [name, anchor] = shown.address.split('#');
  const page = manual.pages.find((each) => each.name === name) ?? manual.pages[0];
  useEffect(() => {
    const heading = [...article.current!.querySelectorAll<HTMLElement>('[data-anchor]')].find(
      ({ dataset }) => dataset.anchor === anchor,
    );
    article.current!.scrollTop = heading?.offsetTop ?? 0;
  }, [shown, anchor]);
  const follow = (event: MouseEvent): void => {
    const link = (event.target as Element).closest('a');
    if (!link) return;
    event.preventDefault();
    showManual(link.hash.slice(1));
  };
  const entries = words.trim()
    ? manual.search(words).map((hit) => ({
        address: `${hit.page.name}#${hit.anchor}`,
        title: hit.title,
        under: hit.page.title,
      }))
    : manual.pages.map((each) => ({ address: each.name, title: each.title, under: each.title }));
  return (
    <div className="reader">
      <div className="stack contents">
        <input
          type="search"
          aria-label="Search the manual"
          placeholder="Search"
          autoFocus
          value={words}
          onChange={({ target }) => setWords(target.value)}
          onKeyDown={({ key }) => key === 'Enter' && entries.length && showManual(entries[0].address)}
        />
        <ul aria-label={words.trim() ? 'Sections found' : 'Pages'}>
          {entries.map(({ address, title, under }) => (
            <li key={address}>
              <button
                type="button"
                className="quiet"
                aria-current={[shown.address, page.name].includes(address)}
                onClick={() => showManual(address)}
              >
                {title} {under !== title && <span className="muted small">{under}</span>}
              </button>
            </li>
          ))}
        </ul>
        {!entries.length && <p className="muted">Nothing matches.</p>}
      </div>
      {/* The build made this from the project's own docs, with any HTML in them escaped. */}
      <article
        ref={article}
        aria-label={page.title}
        tabIndex={0}
        onClick={follow}
        dangerouslySetInnerHTML={{ __html: page.html }}
      />
    </div>
  );
}

function OpenManual({ shown }: { shown: { address: string } }): ReactNode {
  const { data, error } = useQuery({
    queryKey: ['manual'],
    queryFn: loadManual,
    gcTime: Infinity,
    structuralSharing: false,
  });
  return (
    <Dialog
      title="Manual"
      className="manual"
      closeLabel="Close"
      actions={null}
      onSubmit={(event) => event.preventDefault()}
      onClose={() => place.set(null)}
    >
      <ErrorNotice error={error} />
      {data && <Reader manual={data} shown={shown} />}
    </Dialog>
  );
}

export function ManualDialog(): ReactNode {
  const shown = useStore(place);
  return shown && <OpenManual shown={shown} />;
}
