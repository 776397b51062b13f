import type { ReactNode } from 'react';
import { Notice } from '../ui/notice';

export function Diagnosis({ causes }: { causes: string[] }): ReactNode {
  if (causes.length === 0) return null;
  return (
    <Notice level="warning">
      <strong>Why no packets?</strong>
      {causes.map((cause) => (
        <p key={cause}>{cause}</p>
      ))}
    </Notice>
  );
}

export function DroppedReports({ count }: { count: number }): ReactNode {
  if (!count) return null;
  return (
    <Notice level="info">
      Dropped reports: {count}. The computer fell behind, so these packets are counted but missing from the
      log.
    </Notice>
  );
}
