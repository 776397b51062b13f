import 'uplot/dist/uPlot.min.css';
import './plots.css';
import { MoveHorizontal, ZoomIn, ZoomOut } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useRef, useState } from 'react';
import { clamp, nearest } from '../../core/common/numbers';
import { chartsCsv, extentOf, type Picture } from '../../core/report/chart';
import { IconButton } from '../ui/buttons';
import { MenuButton } from '../ui/menu';
import { fileStem, saveFile } from '../ui/save-file';
import { Plot } from './plot';
import { MARGINS, type Span } from './plot-options';
import { pngOf } from './png';

interface Props {
  /** For the saved files. */
  name: string;
  /** They share one x axis, one cursor and one zoom. */
  pictures: Picture[];
  height: number;
  /** A click, or Enter at the cursor. `reach` is how far off a click may be from what it meant. */
  onPick?(x: number, reach: number): void;
  /** Something more to draw under them, over the same span. */
  below?(span: Span): ReactNode;
}

const ZOOM_STEP = 2;
const CLICK_PIXELS = 12;
const DRAG_PIXELS = 4;

export function Plots({ name, pictures, height, onPick, below }: Props): ReactNode {
  const area = useRef<HTMLDivElement>(null);
  const pressedAt = useRef(0);
  const [zoom, setZoom] = useState<Span | null>(null);
  const [cursor, setCursor] = useState<number | null>(null);
  const points = pictures.flatMap(({ series }) => series.flatMap((each) => each.points));
  const xs = [...new Set(points.map(({ x }) => x))].sort((a, b) => a - b);
  if (!xs.length) return null;
  const [low, high] = extentOf([xs[0], xs.at(-1)!], 0);
  // Room for the dots at both ends.
  const margin = points[0].interval ? (high - low) / 40 : 0;
  const whole: Span = [low - margin, high + margin];
  const span = zoom ?? whole;

  const show = (from: number, width: number): void => {
    const start = clamp(from, whole[0], whole[1] - width);
    if (width > (high - low) / 1e4) setZoom(width < whole[1] - whole[0] ? [start, start + width] : null);
  };
  const magnify = (factor: number): void => {
    const width = (span[1] - span[0]) / factor;
    show((cursor ?? (span[0] + span[1]) / 2) - width / 2, width);
  };
  const pointAt = ({ clientX }: MouseEvent): { x: number; reach: number } => {
    const { left, width } = area.current!.getBoundingClientRect();
    const perPixel = (span[1] - span[0]) / (width - MARGINS.left - MARGINS.right);
    return {
      x: clamp(span[0] + (clientX - left - MARGINS.left) * perPixel, ...span),
      reach: CLICK_PIXELS * perPixel,
    };
  };
  const snapped = (x: number): number => nearest(xs, (each) => Math.abs(each - x));
  const step = (points: number): void => {
    const from =
      cursor === null ? xs.indexOf(snapped(span[0])) - Math.sign(points) : xs.indexOf(snapped(cursor));
    const x = xs[clamp(from + points, 0, xs.length - 1)];
    setCursor(x);
    if (x < span[0] || x > span[1]) show(x - (span[1] - span[0]) / 2, span[1] - span[0]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const keys: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      Home: () => step(-xs.length),
      End: () => step(xs.length),
      '+': () => magnify(ZOOM_STEP),
      '=': () => magnify(ZOOM_STEP),
      '-': () => magnify(1 / ZOOM_STEP),
      0: () => setZoom(null),
      Enter: () => cursor !== null && onPick?.(cursor, (span[1] - span[0]) / 100),
    };
    if (event.ctrlKey || event.metaKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]!();
  };
  const exports = [
    {
      label: 'Picture (PNG)',
      onSelect: () => void pngOf(area.current!, name).then((png) => saveFile(`${fileStem(name)}.png`, png)),
    },
    {
      label: 'Points (CSV)',
      onSelect: () => void saveFile(`${fileStem(name)}-plot.csv`, chartsCsv(pictures)),
    },
  ];
  const { xLabel } = pictures[0];

  return (
    <div className="plots">
      <div className="row">
        <output className="grow muted" aria-live="off">
          {cursor === null
            ? 'Point to read values. Drag to zoom.'
            : `${xLabel}: ${Number(cursor.toPrecision(7))}`}
        </output>
        <IconButton label="Zoom into the plot" icon={ZoomIn} onClick={() => magnify(ZOOM_STEP)} />
        <IconButton
          label="Zoom out of the plot"
          icon={ZoomOut}
          disabled={!zoom}
          onClick={() => magnify(1 / ZOOM_STEP)}
        />
        <IconButton
          label="Show the whole plot"
          icon={MoveHorizontal}
          disabled={!zoom}
          onClick={() => setZoom(null)}
        />
        <MenuButton label="Save the plot" items={exports} />
      </div>
      <div
        ref={area}
        className="plot-area"
        role="application"
        aria-label={`Plot of ${pictures.map(({ yLabel }) => yLabel).join('; ')}, against ${xLabel}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onMouseMove={(event) => setCursor(snapped(pointAt(event).x))}
        onMouseLeave={() => setCursor(null)}
        onMouseDown={({ clientX }) => (pressedAt.current = clientX)}
        onMouseUp={(event) => {
          const { x, reach } = pointAt(event);
          if (event.button === 0 && Math.abs(event.clientX - pressedAt.current) < DRAG_PIXELS)
            onPick?.(x, reach);
        }}
        onDoubleClick={() => onPick || setZoom(null)}
      >
        {pictures.map((picture) => (
          <Plot
            key={picture.yLabel}
            picture={picture}
            span={span}
            cursor={cursor}
            height={height}
            onZoom={([from, to]) => show(from, to - from)}
          />
        ))}
        <span className="x-label" data-painted>
          {xLabel}
        </span>
        {below?.(span)}
      </div>
    </div>
  );
}
