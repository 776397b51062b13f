import type { ReactNode } from 'react';
import type { Finding } from '../../core/findings/finding';
import { Notice } from './notice';

const LEVELS = { error: 'error', warning: 'warning', note: 'info' } as const;

/** `children` stand beside the text, for a button. */
export function FindingNotice({ finding, children }: { finding: Finding; children?: ReactNode }): ReactNode {
  return (
    <Notice level={LEVELS[finding.severity]} role="status">
      <div className="row wrap">
        <span className="grow text">
          {finding.message} <span className="muted">{finding.remedy}</span>
        </span>
        {children}
      </div>
    </Notice>
  );
}

export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  return findings.map((finding) => <FindingNotice key={finding.message} finding={finding} />);
}
