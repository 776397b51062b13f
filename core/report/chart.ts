/** Line charts: what one shows, and its SVG for the one-file report. */
import { clamp, range } from '../common/numbers';
import { type Cell, csvLine, escapeHtml } from './escape';

export interface ChartPoint {
  x: number;
  y: number | null;
  interval?: [number, number];
}

export interface Picture {
  xLabel: string;
  yLabel: string;
  series: { name: string; points: ChartPoint[] }[];
  /** For error rates: decades from this up to 100, with anything smaller drawn on the lowest. */
  logFloor?: number;
  /** The y axis spans at least this much, so that a steady value looks steady. */
  minSpan?: number;
  /** No value can be higher, so the y axis is not padded beyond it. */
  ceiling?: number;
  marks?: { x: number; label: string }[];
}

const MARGIN = { left: 46, right: 14, top: 20, bottom: 32 };
const LEGEND_ROW = 15;
const MARK_LABEL_WIDTH = 180;
/** Readable on white and on dark. Each series has its own dashes too, so colour is not the only signal. */
export const STYLES = [
  ['#2f81d8', ''],
  ['#d9730d', '6 3'],
  ['#2a9d63', '2 3'],
  ['#b45bcf', '8 3 2 3'],
  ['#d1495b', '12 4'],
];

interface Scale {
  ticks: number[];
  at(value: number): number;
}

/** From the least value to the greatest, or further, to make up `minSpan`. */
export function extentOf(values: number[], minSpan: number, ceiling = Infinity): [low: number, high: number] {
  const [least, most] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  const span = Math.max(minSpan, most - least) || 1;
  const start = Math.min((least + most - span) / 2, ceiling - span);
  const low = least >= 0 ? Math.max(0, start) : start;
  return [low, low + span];
}

function linearScale([start, end]: [number, number], from: number, to: number): Scale {
  const span = end - start;
  const rough = span / Math.max(2, Math.abs(to - from) / (to > from ? 60 : 28));
  const step = [1, 2, 5, 10]
    .map((factor) => factor * 10 ** Math.floor(Math.log10(rough)))
    .find((size) => size >= rough)!;
  const [low, high] = [start / step, (start + span) / step];
  const [first, last] = [Math.floor(low + 1e-9), Math.ceil(high - 1e-9)];
  return {
    ticks: range(last - first + 1).map((index) => (first + index) * step),
    at: (value) => from + ((to - from) * (value / step - first)) / (last - first),
  };
}

function logScale(floor: number, from: number, to: number): Scale {
  const decades = Math.round(Math.log10(100 / floor));
  return {
    ticks: range(decades + 1).map((decade) => floor * 10 ** decade),
    at: (value) => from + ((to - from) * Math.log10(clamp(value, floor, 100) / floor)) / decades,
  };
}

export function chartSvg({
  xLabel,
  yLabel,
  series,
  logFloor,
  minSpan = 1,
  ceiling,
  marks = [],
  width,
  height,
}: Picture & { width: number; height: number }): string {
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const all = series.flatMap(({ points }) => points);
  const x = linearScale(
    extentOf(
      [...all, ...marks].map((point) => point.x),
      0,
    ),
    MARGIN.left,
    right,
  );
  const y = logFloor
    ? logScale(logFloor, bottom, MARGIN.top)
    : linearScale(
        extentOf(
          all.flatMap((point) => point.y ?? []),
          minSpan,
          ceiling,
        ),
        bottom,
        MARGIN.top,
      );
  const n = (value: number): string => value.toFixed(1);
  const line = (x1: number, y1: number, x2: number, y2: number, style: string): string =>
    `<path d="M${n(x1)} ${n(y1)}L${n(x2)} ${n(y2)}" ${style}/>`;
  const text = (left: number, top: number, anchor: string, content: string | number): string =>
    `<text x="${n(left)}" y="${n(top)}" text-anchor="${anchor}" fill="currentColor">${typeof content === 'number' ? Number(content.toPrecision(7)) : escapeHtml(content)}</text>`;
  const grid = 'stroke="currentColor" stroke-opacity="0.15"';
  const legend = series.length > 1 ? series.length * LEGEND_ROW : 0;

  // A label stands on the side of its mark that is away from the others, if there is room.
  const isLeft = (at: number): boolean =>
    right - x.at(at) < MARK_LABEL_WIDTH ||
    (x.at(at) - MARGIN.left > MARK_LABEL_WIDTH && marks.every((mark) => mark.x >= at));

  const parts = [
    ...x.ticks.map(
      (tick) =>
        line(x.at(tick), MARGIN.top, x.at(tick), bottom, grid) +
        text(x.at(tick), bottom + 13, 'middle', tick),
    ),
    ...y.ticks.map(
      (tick) =>
        line(MARGIN.left, y.at(tick), right, y.at(tick), grid) +
        text(MARGIN.left - 5, y.at(tick) + 4, 'end', tick === logFloor ? `≤${tick}` : tick),
    ),
    text(4, 11, 'start', yLabel),
    text(right, height - 3, 'end', xLabel),
    ...marks.map(
      (mark, index) =>
        line(x.at(mark.x), MARGIN.top, x.at(mark.x), bottom, 'stroke="currentColor" stroke-dasharray="4 3"') +
        text(
          x.at(mark.x) + (isLeft(mark.x) ? -5 : 5),
          MARGIN.top + 13 * (index + 1),
          isLeft(mark.x) ? 'end' : 'start',
          mark.label,
        ),
    ),
    ...series.flatMap(({ name, points }, index) => {
      const [colour, dashes] = STYLES[index % STYLES.length];
      const stroke = `stroke="${colour}" stroke-width="1.8" stroke-dasharray="${dashes || 'none'}"`;
      const drawn = points.filter((point) => point.y !== null);
      const row = height + LEGEND_ROW * index + 8;
      return [
        `<polyline fill="none" ${stroke} points="${drawn.map((point) => `${n(x.at(point.x))},${n(y.at(point.y!))}`).join(' ')}"/>`,
        ...drawn.map(({ x: at, y: value, interval }) => {
          const dot =
            interval || drawn.length === 1
              ? `<circle cx="${n(x.at(at))}" cy="${n(y.at(value!))}" r="2.5" fill="${colour}"/>`
              : '';
          return (
            dot +
            (interval
              ? line(
                  x.at(at),
                  y.at(interval[0]),
                  x.at(at),
                  y.at(interval[1]),
                  `stroke="${colour}" stroke-opacity="0.5"`,
                )
              : '')
          );
        }),
        legend
          ? line(MARGIN.left, row, MARGIN.left + 26, row, stroke) +
            text(MARGIN.left + 32, row + 4, 'start', name)
          : '',
      ];
    }),
  ];
  const label = escapeHtml(`${yLabel} against ${xLabel}`);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height + legend}" font-size="11" role="img" aria-label="${label}">${parts.join('')}</svg>`;
}

/** Charts that share an x axis: a row for each x, and a column for each series. */
export function chartsCsv(charts: Picture[]): string {
  const columns = charts.flatMap(({ yLabel, series }) =>
    series.flatMap(({ name, points }) => {
      const heading = name === yLabel ? name : `${name}: ${yLabel}`;
      const column = (title: string, cell: (point: ChartPoint) => Cell): [string, Map<number, Cell>] => [
        title,
        new Map(points.map((point) => [point.x, cell(point)])),
      ];
      const ends = points.some(({ interval }) => interval) ? ['low', 'high'] : [];
      return [
        column(heading, ({ y }) => y),
        ...ends.map((end, at) => column(`${name}: ${end}`, ({ interval }) => interval?.[at] ?? null)),
      ];
    }),
  );
  const xs = [...new Set(columns.flatMap(([, cells]) => [...cells.keys()]))].sort((a, b) => a - b);
  const rows = xs.map((x) => [x, ...columns.map(([, cells]) => cells.get(x) ?? null)]);
  return [[charts[0].xLabel, ...columns.map(([title]) => title)], ...rows].map(csvLine).join('');
}
