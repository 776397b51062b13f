import type { ReactNode } from 'react';
import type { Run } from '../../core/per/runs';
import { useStore } from '../store';
import { Tabs } from '../ui/layout';
import { History } from './history';
import { kindOf, pages, picked, type RunKind, runs, showResult } from './runs';

/** The result that a tab shows. */
export function useShownRun(kind: RunKind): Run | undefined {
  const name = useStore(picked)[kind];
  const own = useStore(runs).filter((run) => kindOf(run) === kind);
  return own.find((run) => run.name === name) ?? own.at(0);
}

interface Props {
  kind: RunKind;
  running?: Run;
  onGoBack(run: Run): void;
  children: ReactNode;
}

/** One result, or the history of all. */
export function ResultPages({ kind, running, onGoBack, children }: Props): ReactNode {
  const page = useStore(pages[kind]);
  const own = useStore(runs).filter((run) => kindOf(run) === kind);
  const goBack = (run: Run): void => {
    onGoBack(run);
    showResult(kind, run);
  };
  return (
    <>
      <div className="pages">
        <Tabs label="Results" names={['Result', 'History']} selected={page} onSelect={pages[kind].set} />
      </div>
      {page === 'Result' ? children : <History runs={own} running={running} onGoBack={goBack} />}
    </>
  );
}
