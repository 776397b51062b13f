/** How uPlot draws a picture. */
import uPlot from 'uplot';
import { clamp } from '../../core/common/numbers';
import { extentOf, type Picture, STYLES } from '../../core/report/chart';

export type Span = [from: number, to: number];

/** The same for every plot, so that those with one x axis line up. */
export const MARGINS = { left: 52, right: 18 };
const FONT = '11px system-ui, sans-serif';
const TICKS_HEIGHT = 22;
const FEW_POINTS = 2;

export function styleOf(index: number): { colour: string; dash: number[] } {
  const [colour, dashes] = STYLES[index % STYLES.length];
  return { colour, dash: dashes ? dashes.split(' ').map(Number) : [] };
}

export const themeColour = (name: string): string => getComputedStyle(document.body).getPropertyValue(name);

export function dataOf({ series, logFloor }: Picture): uPlot.AlignedData {
  const xs = [...new Set(series.flatMap(({ points }) => points.map(({ x }) => x)))].sort((a, b) => a - b);
  const columns = series.map(({ points }) => {
    const ys = new Map(points.map(({ x, y }) => [x, y !== null && logFloor ? Math.max(y, logFloor) : y]));
    // Null is a gap in a line. Undefined is another series' point, which the line passes.
    return xs.map((x) => ys.get(x));
  });
  return [xs, ...columns];
}

function drawIntervals(plot: uPlot, { series, logFloor = 0 }: Picture): void {
  const { ctx } = plot;
  series.forEach(({ points }, index) => {
    ctx.strokeStyle = `${styleOf(index).colour}88`;
    ctx.beginPath();
    for (const { x, interval } of points) {
      if (!interval) continue;
      const [low, high] = interval.map((y) => plot.valToPos(Math.max(y, logFloor), 'y', true));
      ctx.moveTo(plot.valToPos(x, 'x', true), low);
      ctx.lineTo(plot.valToPos(x, 'x', true), high);
    }
    ctx.stroke();
  });
}

function drawMarks(plot: uPlot, { marks = [] }: Picture): void {
  const { ctx, bbox } = plot;
  const scale = uPlot.pxRatio;
  ctx.strokeStyle = ctx.fillStyle = themeColour('--text');
  ctx.font = FONT.replace('11', String(11 * scale));
  ctx.setLineDash([4 * scale, 3 * scale]);
  const lefts = marks.map(({ x }) => plot.valToPos(x, 'x', true));
  for (const left of lefts) ctx.stroke(new Path2D(`M${left} ${bbox.top}v${bbox.height}`));
  // Each label has an outline, so that another mark's line does not run through it.
  Object.assign(ctx, {
    strokeStyle: themeColour('--surface'),
    lineWidth: 5 * scale,
    lineJoin: 'round',
  }).setLineDash([]);
  marks.forEach(({ label }, index) => {
    // On the side that is away from the other marks, if there is room.
    const room = ctx.measureText(label).width + 8 * scale;
    const fitsLeft =
      bbox.left + bbox.width - lefts[index] < room ||
      (lefts[index] - bbox.left > room && lefts[index] === Math.min(...lefts));
    const place = [
      lefts[index] + (fitsLeft ? -5 : 5) * scale,
      bbox.top + 14 * scale * (index + 0.7),
    ] as const;
    ctx.textAlign = fitsLeft ? 'right' : 'left';
    ctx.strokeText(label, ...place);
    ctx.fillText(label, ...place);
  });
}

/** What changes without the plot being made anew. */
export interface Live {
  picture: Picture;
  span: Span;
  onZoom(span: Span): void;
}

export function optionsFor(live: () => Live): Omit<uPlot.Options, 'width' | 'height'> {
  const { series, logFloor, minSpan = 1, ceiling } = live().picture;
  const axis: uPlot.Axis = {
    font: FONT,
    stroke: () => themeColour('--muted'),
    grid: { stroke: () => themeColour('--sunken'), width: 1 },
    ticks: { show: false },
    gap: 4,
    values: (_, ticks) => ticks.map((tick) => (tick === logFloor ? `≤${tick}` : Number(tick.toPrecision(9)))),
  };
  const decades =
    logFloor &&
    Array.from({ length: Math.round(Math.log10(100 / logFloor)) + 1 }, (_, n) =>
      Number((logFloor * 10 ** n).toPrecision(1)),
    );
  const linear = (_: uPlot, least: number | null, most: number | null): Span => {
    const [low, high] = extentOf(least === null ? [] : [least, most!], minSpan, ceiling);
    return [low - (high - low) / 20, high + (high - low) / 20];
  };
  return {
    padding: [6, MARGINS.right, 0, 0],
    legend: { show: false },
    cursor: {
      y: false,
      points: { size: 7 },
      drag: { x: true, y: false, setScale: false, dist: 4 },
      bind: { dblclick: () => null },
    },
    scales: {
      x: { time: false, range: () => live().span },
      y: logFloor ? { distr: 3, range: [logFloor / 1.2, 120] } : { range: linear },
    },
    axes: [
      { ...axis, size: TICKS_HEIGHT, space: 70 },
      {
        ...axis,
        size: MARGINS.left,
        space: 22,
        ...(decades && { splits: decades, filter: (_, ticks) => ticks }),
      },
    ],
    series: [
      {},
      ...series.map((_, index): uPlot.Series => {
        const { colour, dash } = styleOf(index);
        const hasDots = (): boolean => {
          const { points } = live().picture.series[index];
          return points.length <= FEW_POINTS || points[0].interval !== undefined;
        };
        return {
          stroke: colour,
          width: 1.8,
          dash: dash.map((length) => length * uPlot.pxRatio),
          points: { show: hasDots, size: 5, fill: colour },
        };
      }),
    ],
    hooks: {
      draw: [
        (plot) => {
          const { ctx, bbox } = plot;
          ctx.save();
          ctx.beginPath();
          ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
          ctx.clip();
          ctx.setLineDash([]);
          ctx.lineWidth = uPlot.pxRatio;
          drawIntervals(plot, live().picture);
          drawMarks(plot, live().picture);
          ctx.restore();
        },
      ],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          const [from, to] = [left, left + width].map((at) =>
            plot.posToVal(clamp(at, 0, plot.over.clientWidth), 'x'),
          );
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width > 0) live().onZoom([from, to]);
        },
      ],
    },
  };
}
