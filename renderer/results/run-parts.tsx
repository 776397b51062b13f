/** What a test's result and a sweep's have in common. */
import './results.css';
import type { ReactNode } from 'react';
import type { Run } from '../../core/per/runs';
import { type Facts, reportedFacts } from '../../core/report/facts';
import { type ReportFormat, runReport } from '../../core/report/run-report';
import { verdictOf } from '../../core/report/verdict';
import { MenuButton } from '../ui/menu';
import { Notice } from '../ui/notice';
import { fileStem, saveFile } from '../ui/save-file';

const FORMATS: [ReportFormat, string][] = [
  ['html', 'Report (HTML)'],
  ['csv', 'Table (CSV)'],
  ['json', 'Everything (JSON)'],
];

export function timeOf({ conditions }: Run): string {
  const started = new Date(conditions?.startedAt ?? NaN);
  if (Number.isNaN(started.getTime())) return 'time not recorded';
  const [day, time] = started.toLocaleString('sv').split(' ');
  return started.toDateString() === new Date().toDateString() ? `today ${time}` : `${day} ${time}`;
}

export function SaveRun({ run }: { run: Run }): ReactNode {
  const items = FORMATS.map(([format, label]) => ({
    label,
    onSelect: () => void saveFile(`${fileStem(run.name)}.${format}`, runReport(run, format)),
  }));
  return <MenuButton label="Export" items={items} />;
}

export function RunVerdict({ run }: { run: Run }): ReactNode {
  const { level, text } = verdictOf(run);
  return (
    <Notice level={level} role="status">
      {text}
    </Notice>
  );
}

export function RunConditions({ run }: { run: Run }): ReactNode {
  return (
    <FactList facts={{ ...reportedFacts(run), ...(run.conditions?.startedAt && { Started: timeOf(run) }) }} />
  );
}

export function FactList({ facts }: { facts: Facts }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, text]) => (
        <div key={name}>
          <dt>{name}</dt> <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}
