import type { ReactNode } from 'react';
import type { Problem } from '../../core/findings/rule';
import { CHIPS } from '../../core/radio/chips';
import { FindingNotice } from '../ui/findings';
import { Notice } from '../ui/notice';
import { problemsOf } from './derived';
import { changeSettings, useEdit } from './editor';

export function FixButton({ fix }: Pick<Problem, 'fix'>): ReactNode {
  return (
    fix && (
      // The next remedy moves into this one's place, where a double click would hit it.
      <button className="fix" onClick={({ detail }) => detail < 2 && changeSettings(fix.apply())}>
        {fix.label}
      </button>
    )
  );
}

/** All that stands against the editor's settings. */
export function Problems(): ReactNode {
  const { config } = useEdit();
  const { caveat } = CHIPS[config.chip];
  return (
    <>
      {problemsOf(config).map(({ fix, ...finding }) => (
        <FindingNotice key={finding.message} finding={finding}>
          <FixButton fix={fix} />
        </FindingNotice>
      ))}
      {caveat && <Notice level="info">{caveat}</Notice>}
    </>
  );
}
