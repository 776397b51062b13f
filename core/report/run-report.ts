import type { Run } from '../per/runs';
import { type Cell, csvLine } from './escape';
import { reportedFacts } from './facts';
import { htmlReport } from './html-report';
import { runTable } from './run-figures';

export const REPORT_FORMATS = ['csv', 'json', 'html'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** Every row has the conditions, in the same columns for every run, so that files can be joined. */
function csvReport(run: Run): string {
  const facts = reportedFacts(run);
  const { pathLossDb = null, seed = null } = run.conditions ?? {};
  const named = (...names: string[]): [string, Cell][] => names.map((name) => [name, facts[name] ?? null]);
  const common: [string, Cell][] = [
    ['Emulated', run.emulated],
    ['Run', run.name],
    ['Run complete', run.complete],
    ...named(
      'Started',
      'Release',
      'Sender',
      'Receiver',
      'Settings from',
      'Settings',
      "Receiver's settings",
      'Traffic',
    ),
    ['Fixed path loss, dB', pathLossDb],
    ['Seed', seed],
    ...named('Impairments', 'Caution'),
  ];
  return runTable(run)
    .map((row, index) => csvLine([...row, ...common.map(([heading, cell]) => (index ? cell : heading))]))
    .join('');
}

export function runReport(run: Run, format: ReportFormat): string {
  if (format === 'json') return `${JSON.stringify(run, null, 2)}\n`;
  return format === 'html' ? htmlReport(run) : csvReport(run);
}
