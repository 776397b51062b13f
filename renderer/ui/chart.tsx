import { type ReactNode, useRef } from 'react';
import { type Chart, chartSvg } from '../../core/report/chart';
import { useSize } from './size';

/** Drawn at the width that it is given, so that its text keeps its size. */
export function ChartView(chart: Omit<Chart, 'width'>): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const width = Math.floor(useSize(box).width);
  // chartSvg escapes every label.
  return (
    <div
      ref={box}
      className="chart"
      dangerouslySetInnerHTML={{ __html: width ? chartSvg({ ...chart, width }) : '' }}
    />
  );
}
