import { type ReactNode, useEffect, useRef } from 'react';
import { clamp, range } from '../../core/common/numbers';
import { MARGINS } from '../plots/plot-options';
import { KEPT_PASSES } from './readings';

const [WEAKEST_DBM, STRONGEST_DBM] = [-115, -35];

/** Dark blue through green to yellow. Brightness rises all the way, so it also reads without colour. */
function colourOf(dbm: number): number[] {
  const share = clamp((dbm - WEAKEST_DBM) / (STRONGEST_DBM - WEAKEST_DBM), 0, 1);
  return [20 + 235 * share ** 3, 15 + 225 * share, 70 + 260 * share * (1 - share), 255];
}

const COLUMNS = 512;

/** `from` and `to` are the readings at its two edges. */
export function Waterfall({ passes, from, to }: { passes: number[][]; from: number; to: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const picture = new ImageData(COLUMNS, KEPT_PASSES);
    const pixels = new Uint32Array(picture.data.buffer);
    const shown = range(COLUMNS).map((column) => Math.round(from + ((to - from) * (column + 0.5)) / COLUMNS));
    passes.forEach((pass, row) => {
      const colours = new Uint32Array(Uint8ClampedArray.from(pass.flatMap(colourOf)).buffer);
      shown.forEach((index, column) => (pixels[row * COLUMNS + column] = colours[index]));
    });
    canvas.current!.getContext('2d')!.putImageData(picture, 0, 0);
  }, [passes, from, to]);
  return (
    <div style={{ margin: `0 ${MARGINS.right}px 0 ${MARGINS.left}px` }}>
      <canvas
        ref={canvas}
        className="waterfall"
        width={COLUMNS}
        height={KEPT_PASSES}
        role="img"
        aria-label="Waterfall"
      />
      <p className="muted" data-painted>
        Newest pass at the top. Dark is {WEAKEST_DBM} dBm, yellow {STRONGEST_DBM} dBm.
      </p>
    </div>
  );
}
