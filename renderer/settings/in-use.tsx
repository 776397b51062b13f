import type { ReactNode } from 'react';
import { describeOverride, type RadioPlan } from '../../core/jobs/plan';
import { decodeRf } from '../../core/radio/rf';
import { settingsText } from '../../core/report/facts';
import { Section } from '../ui/layout';
import { ErrorNotice } from '../ui/notice';
import { useEdit } from './editor';

export function EditorSummary({ children }: { children?: ReactNode }): ReactNode {
  const { config } = useEdit();
  return (
    <Section title="From the editor">
      <p className="small">
        {settingsText({ ...config, rf: decodeRf(config) })}. {children}
      </p>
    </Section>
  );
}

/** What a task would change in the user's settings, or why it cannot use them. */
export function Overrides({ plan }: { plan(): RadioPlan }): ReactNode {
  let lines: string[];
  try {
    lines = plan().overrides.map(describeOverride);
  } catch (error) {
    return <ErrorNotice error={error} />;
  }
  if (lines.length === 0) return <p className="muted small">The settings are used as they are.</p>;
  return (
    <details className="muted small">
      <summary>
        It changes {lines.length} {lines.length > 1 ? 'fields' : 'field'} while it runs
      </summary>
      <ul className="overrides">
        {lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
    </details>
  );
}
