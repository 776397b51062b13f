/** A run's charts and its table. */
import type { Run } from '../per/runs';
import type { TimelinePoint } from '../per/statistics';
import { shownValue, variableLabel } from '../per/sweeps';
import { formatDbm } from '../units/format';
import type { Picture } from './chart';
import type { Cell } from './escape';
import { settingsText } from './facts';

const MOST_DISTINCTIONS = 2;

/** What a run's settings have that not all the others share, such as ": 1.2 kBaud GFSK". */
function distinction(runs: Run[], index: number): string {
  const parts = runs.map(({ settings }) => settingsText(settings).split(', '));
  const own = parts[index].filter((part) => !parts.every((other) => other.includes(part)));
  return own.length ? `: ${own.slice(0, MOST_DISTINCTIONS).join(', ')}` : '';
}

/** PER against the swept variable, for runs that share it. The first one's 1 % point is marked. */
export function sweepChart(runs: Run[]): Picture {
  const [{ variable, onePercent: point }] = runs;
  const most = Math.max(...runs.map(({ packets }) => packets));
  const datasheet = point?.datasheetDbm
    ? [
        {
          x: point.pathLossDb + point.levelDbm - point.datasheetDbm,
          label: `datasheet: ${formatDbm(point.datasheetDbm)}`,
        },
      ]
    : [];
  return {
    xLabel: variable ? variableLabel(variable) : '',
    yLabel: 'PER, %, with its 95 % interval',
    logFloor: 10 ** Math.min(-1, 2 - Math.ceil(Math.log10(2 * most))),
    series: runs.map(({ name, emulated, points }, index) => ({
      name: `${name}${emulated ? ' (emulated)' : ''}${distinction(runs, index)}`,
      points: points.map(
        ({
          value,
          result: {
            per,
            perInterval95: [low, high],
          },
        }) => ({ x: shownValue(variable, value), y: 100 * per, interval: [100 * low, 100 * high] }),
      ),
    })),
    marks: point
      ? [
          {
            x: point.pathLossDb,
            label: `1 % at ${point.pathLossDb.toFixed(1)} dB (${formatDbm(point.levelDbm)})`,
          },
          ...datasheet,
        ]
      : [],
  };
}

/** The curves of all that vary the same thing as the first, on top of each other. */
export function overlaidCharts(runs: Run[]): Picture[] {
  const alike = runs.filter(({ variable }) => variable === runs[0].variable);
  if (runs[0].variable) return [{ ...sweepChart(alike), marks: [] }];
  return timelineCharts(
    alike.map(({ name, points }) => ({ name, timeline: points[0]?.result.timeline ?? [] })),
  ).slice(0, 2);
}

const PER_LABEL = 'PER, %';
const OVER_TIME: [label: string, minSpan: number, value: (point: TimelinePoint) => number | null][] = [
  [PER_LABEL, 1, ({ per }) => 100 * per],
  ['RSSI, dBm', 4, ({ rssiDbm }) => rssiDbm],
  ['LQI (lower is better)', 4, ({ lqi }) => lqi],
  ['Frequency offset, kHz', 4, ({ frequencyOffsetHz: hz }) => hz && hz / 1e3],
  ['Throughput, kbit/s', 10, ({ throughputBps }) => throughputBps / 1e3],
];

/** A chart for each figure over time. A lone test needs no name. */
export function timelineCharts(tests: { name?: string; timeline: TimelinePoint[] }[]): Picture[] {
  const all = tests.flatMap(({ timeline }) => timeline);
  return OVER_TIME.filter(([, , value]) => all.some((point) => value(point) !== null)).map(
    ([yLabel, minSpan, value]) => ({
      xLabel: 'seconds',
      yLabel,
      minSpan,
      ...(yLabel === PER_LABEL && { ceiling: 100 }),
      series: tests.map(({ name = yLabel, timeline }) => ({
        name,
        points: timeline.map((point) => ({ x: Number(point.seconds.toFixed(3)), y: value(point) })),
      })),
    }),
  );
}

/** Headings, then a row for each point. */
export function runTable({ variable, points }: Run): Cell[][] {
  const round = (value: number | null, decimals: number): number | null =>
    value && Number(value.toFixed(decimals));
  const rows = points.map(({ value, result: r }) => [
    shownValue(variable, value),
    r.sent,
    r.received,
    r.crcErrors,
    r.lost,
    ...[r.per, ...r.perInterval95].map((ratio) => round(100 * ratio, 4)),
    round(r.meanRssiDbm, 1),
    round(r.meanLqi, 1),
    round(r.meanFrequencyOffsetHz, 0),
    round(r.throughputBps, 0),
  ]);
  // prettier-ignore
  const headings = [
    variable ? variableLabel(variable) : '', 'Sent', 'Received', 'CRC errors', 'Lost', 'PER, %', 'Low, %', 'High, %',
    'RSSI, dBm', 'LQI', 'Offset, Hz', 'Throughput, bit/s',
  ];
  return [headings, ...rows].map((row) => row.slice(variable ? 0 : 1));
}
