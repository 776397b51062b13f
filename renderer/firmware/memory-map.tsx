import { Check, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { APPLICATION_END, APPLICATION_START, FLASH_SIZE, PAGE_SIZE } from '../../core/firmware/layout';
import { hex } from '../../core/format';
import { range } from '../../core/numbers';

const STATES = {
  protected: 'bootloader or reserved',
  free: 'unused',
  image: 'in the image',
  verified: 'written and verified',
  clash: 'in the image, but protected',
};
type PageState = keyof typeof STATES;

function Page({ state, children }: { state: PageState; children?: ReactNode }): ReactNode {
  return (
    <span className={`page ${state}`}>
      {children}
      {state === 'verified' && <Check aria-hidden />}
      {(state === 'protected' || state === 'clash') && <Lock aria-hidden />}
    </span>
  );
}

/** The 32 flash pages, and what an image does to each. */
export function MemoryMap({ used, verified }: { used: number[]; verified: number[] }): ReactNode {
  const stateOf = (page: number): PageState => {
    const address = page * PAGE_SIZE;
    if (address < APPLICATION_START || address >= APPLICATION_END)
      return used.includes(page) ? 'clash' : 'protected';
    return verified.includes(page) ? 'verified' : used.includes(page) ? 'image' : 'free';
  };
  const states = range(FLASH_SIZE / PAGE_SIZE).map(stateOf);
  return (
    <figure className="stack">
      <ol className="memory-map mono" aria-label="Flash pages">
        {states.map((state, page) => (
          <li key={page} title={`Page ${page}: ${STATES[state]}`}>
            <Page state={state}>{hex(page * PAGE_SIZE, 4).slice(2)}</Page>
          </li>
        ))}
      </ol>
      <figcaption className="legend muted">
        {[...new Set(states)].map((state) => (
          <span key={state} className="row">
            <Page state={state} /> {STATES[state]}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
