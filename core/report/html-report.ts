/** A run as one HTML file, to hand on or to print. */
import { besides, type Finding } from '../findings/finding';
import { describeOverride } from '../jobs/plan';
import { judgementOf, type Run } from '../per/runs';
import { describeDistance, DISTANCE_ASSUMPTIONS } from '../reception/distance';
import type { Settings } from '../settings/settings';
import { formatPercent, hex, hexBytes } from '../units/format';
import { chartSvg } from './chart';
import { type Cell, escapeHtml } from './escape';
import { changesBetween, reportedFacts } from './facts';
import { overlaidCharts, runTable, sweepChart, timelineCharts } from './run-figures';
import { describeGain, describeSignificance, verdictOf } from './verdict';

const WIDTH = 720;
const EMULATED = 'Emulated boards: these figures come from a model, not from a measurement.';
const STYLE = `
body{max-width:${WIDTH}px;margin:2em auto;padding:0 16px;color:#1b2028;background:#fff;font:14px/1.45 system-ui,sans-serif;font-variant-numeric:tabular-nums}
h1{margin:0;break-after:avoid;font-size:22px;overflow-wrap:anywhere}h2{margin:1.4em 0 .4em;font-size:15px;border-bottom:1px solid #999;break-after:avoid}
table{border-collapse:collapse;width:100%}th,td{padding:2px 6px;border-bottom:1px solid #ddd;text-align:left;vertical-align:top}
th{font-weight:600}th[scope=row]{width:11em}.figures{font-size:12px}.figures :is(th,td){text-align:right}
.verdict{margin:1em 0;padding:10px 14px;border:1px solid #999;border-left:6px solid #0b5cad}.verdict b{display:block;font-size:24px}
.good{border-left-color:#14713d}.warning{border-left-color:#b07400}.error{border-left-color:#b3261e}
.registers{display:grid;grid-template-columns:repeat(auto-fill,minmax(130px,1fr));margin:0;font:12px/1.6 ui-monospace,monospace}
.registers div{display:flex;justify-content:space-between;padding-right:18px}.registers div:last-child{grid-column:span 2}dd{margin:0;font-weight:600}
svg{display:block}svg,tr,li,.verdict,.registers{break-inside:avoid}.note{color:#566070}section{margin-top:3em}
@page{margin:16mm}@media print{body{margin:0;padding:0;max-width:none;font-size:12px}}`;

const element = (tag: string, text: Cell, attributes = ''): string =>
  `<${tag}${attributes}>${escapeHtml(String(text ?? '–'))}</${tag}>`;
const note = (text: string): string => element('p', text, ' class="note"');
const tableRow = (tag: string, cells: Cell[]): string =>
  `<tr>${cells.map((cell) => element(tag, cell)).join('')}</tr>`;
const list = (items: string[]): string => `<ul>${items.map((item) => element('li', item)).join('\n')}</ul>`;

function conditions(run: Run): string {
  const rows = Object.entries(reportedFacts(run)).map(
    ([name, text]) => `<tr>${element('th', name, ' scope="row"')}${element('td', text)}</tr>`,
  );
  const lossDb = run.onePercent?.pathLossDb ?? run.conditions?.pathLossDb;
  const distance =
    typeof lossDb === 'number' &&
    `${lossDb.toFixed(0)} dB stands for ${describeDistance(lossDb, run.settings.rf.carrierFrequencyHz)}. ${DISTANCE_ASSUMPTIONS}`;
  return `<table>${rows.join('\n')}</table>${distance ? note(distance) : ''}`;
}

function findings(run: Run): string {
  const { diagnosis, findings } = judgementOf(run);
  const line = ({ severity, message, remedy }: Finding): string =>
    `${severity === 'error' ? 'Error' : 'Warning'}: ${message} ${remedy}`;
  const lines = [
    ...diagnosis.map((cause) => `Likely cause: ${cause}`),
    ...besides(findings, diagnosis).map(line),
  ];
  if (lines.length) return list(lines);
  return note(
    run.points.some(({ result }) => result.findings) ? 'No errors or warnings.' : 'None were recorded.',
  );
}

function results(run: Run): string {
  const [headings, ...rows] = runTable(run);
  const charts = run.variable
    ? [chartSvg({ ...sweepChart([run]), width: WIDTH, height: 320 })]
    : timelineCharts(run.points.map(({ result }) => result)).map((chart) =>
        chartSvg({ ...chart, width: WIDTH, height: 120 }),
      );
  return [
    `<table class="figures"><thead>${tableRow('th', headings)}</thead>${rows.map((cells) => tableRow('td', cells)).join('\n')}</table>`,
    note("Low and High are the ends of the PER's exact 95 % interval."),
    run.points.some(({ result }) => result.hostEngine)
      ? note("The host engine set the pace, so the throughput is the computer's, not the link's.")
      : '',
    ...charts,
  ].join('\n');
}

function registers({ registers, paTable }: Settings): string {
  const values = [
    ...Object.entries(registers).map(([name, value]) => [name, hex(value)]),
    ['PATABLE', hexBytes(paTable)],
  ];
  return `<dl class="registers">${values.map(([name, value]) => `<div>${element('dt', name)}${element('dd', value)}</div>`).join('')}</dl>`;
}

function overrides({ points }: Run): string {
  const { sender = [], receiver = [] } = points[0]?.result.overrides ?? {};
  const lines = [...new Set([...sender, ...receiver].map(describeOverride))];
  return lines.length ? note('The test itself changed these while it ran:') + list(lines) : '';
}

function page(title: string, body: string): string {
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">${element('title', title)}
<style>${STYLE}</style>
${body}
</html>
`;
}

function report(run: Run): string {
  const { level, text } = verdictOf(run);
  const only = !run.variable && run.points[0]?.result.sent ? run.points[0].result : null;
  const sections = {
    Conditions: conditions(run),
    Findings: findings(run),
    Results: results(run),
    Registers: registers(run.settings) + overrides(run),
    ...(run.receiverSettings && { "The receiver's registers": registers(run.receiverSettings) }),
  };
  return `${element('h1', run.name)}
${note(run.emulated ? EMULATED : 'Measured with real boards.')}
<p class="verdict ${level}">${only ? element('b', `PER ${formatPercent(only.per)}`) : ''}${escapeHtml(text)}</p>
${Object.entries(sections)
  .map(([title, body]) => `${element('h2', title)}\n${body}`)
  .join('\n')}`;
}

export function htmlReport(run: Run): string {
  return page(run.name, report(run));
}

function differences(a: Run, b: Run): string {
  const { facts, registers } = changesBetween(a, b);
  const rows = [...facts, ...registers].map((cells) => tableRow('td', cells));
  return `${element('p', `${describeGain(a, b)} ${describeSignificance(a, b)}`.trim(), ' class="verdict"')}
<table>${tableRow('th', ['What differed', a.name, b.name])}${rows.join('\n')}</table>`;
}

/** The comparison, and then each run's own report. */
export function comparisonReport(runs: Run[]): string {
  const charts = overlaidCharts(runs).map((chart) => chartSvg({ ...chart, width: WIDTH, height: 260 }));
  const parts = [
    element('h1', 'Comparison'),
    runs.some(({ emulated }) => emulated) ? note(EMULATED) : '',
    runs.length === 2 ? differences(runs[0], runs[1]) : '',
    ...charts,
    ...runs.map((run) => `<section>${report(run)}</section>`),
  ];
  return page(runs.map(({ name }) => name).join(' against '), parts.join('\n'));
}
