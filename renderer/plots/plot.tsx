import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import uPlot from 'uplot';
import { nearest } from '../../core/common/numbers';
import type { ChartPoint, Picture } from '../../core/report/chart';
import { useSize } from '../ui/size';
import { dataOf, type Live, optionsFor, styleOf } from './plot-options';

const KEY = { width: 22, height: 8 };
const DARK = matchMedia('(prefers-color-scheme: dark)');

const figure = (value: number): string => String(Number(value.toPrecision(4)));

function valueText(point: ChartPoint | undefined): string {
  if (!point || point.y === null) return '–';
  return figure(point.y) + (point.interval ? ` (${point.interval.map(figure).join(' to ')})` : '');
}

/** A canvas, so that a saved picture has it too. */
function LineKey({ index }: { index: number }): ReactNode {
  const draw = (canvas: HTMLCanvasElement | null): void => {
    const context = canvas?.getContext('2d');
    if (!context) return;
    const { colour, dash } = styleOf(index);
    Object.assign(context, { strokeStyle: colour, lineWidth: 2 }).setLineDash(dash);
    context.stroke(new Path2D(`M0 ${KEY.height / 2}h${KEY.width}`));
  };
  return <canvas ref={draw} {...KEY} aria-hidden />;
}

/** The plot's title and its series, with their values at the cursor. */
function Legend({
  picture: { yLabel, series },
  cursor,
}: {
  picture: Picture;
  cursor: number | null;
}): ReactNode {
  const at = (points: ChartPoint[]): ChartPoint | undefined => {
    const xs = points.map(({ x }) => x);
    const isWithin = cursor !== null && cursor >= Math.min(...xs) && cursor <= Math.max(...xs);
    return isWithin ? nearest(points, ({ x }) => Math.abs(x - cursor)) : undefined;
  };
  return (
    <div className="plot-legend">
      <span data-painted>{yLabel}</span>
      {series.map(({ name, points }, index) => (
        <span key={index} className="row">
          {series.length > 1 && (
            <>
              <LineKey index={index} /> <span data-painted>{name}</span>
            </>
          )}
          <strong>{cursor !== null && valueText(at(points))}</strong>
        </span>
      ))}
    </div>
  );
}

export function Plot({
  height,
  cursor,
  ...live
}: Live & { height: number; cursor: number | null }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const latest = useRef(live);
  useLayoutEffect(() => void (latest.current = live));
  const width = Math.floor(useSize(box).width);
  const { picture, span } = live;
  const [isShown, shape, [from, to]] = [
    width > 0,
    `${picture.yLabel} ${picture.series.length} ${picture.logFloor}`,
    span,
  ];

  useLayoutEffect(() => {
    if (!isShown) return;
    const options = { ...optionsFor(() => latest.current), width: box.current!.clientWidth, height };
    const made = (plot.current = new uPlot(options, dataOf(latest.current.picture), box.current!));
    const redraw = (): void => made.redraw();
    DARK.addEventListener('change', redraw);
    return () => {
      DARK.removeEventListener('change', redraw);
      made.destroy();
      plot.current = null;
    };
  }, [isShown, shape, height]);
  useEffect(() => plot.current?.setSize({ width, height }), [width, height]);
  useEffect(() => plot.current?.setData(dataOf(picture)), [picture, from, to]);
  useEffect(() => {
    // The plot under the pointer has its cursor already.
    if (!box.current!.matches(':hover'))
      plot.current?.setCursor({ left: cursor === null ? -10 : plot.current.valToPos(cursor, 'x'), top: 0 });
  }, [cursor]);

  return (
    <div>
      <Legend picture={picture} cursor={cursor} />
      <div ref={box} className="plot" style={{ height }} />
    </div>
  );
}
