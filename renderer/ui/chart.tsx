import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { type Chart, chartSvg } from '../../core/report/chart';

/** Drawn at the width that it is given, so that its text keeps its size. */
export function ChartView(chart: Omit<Chart, 'width'>): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  // chartSvg escapes every label.
  return (
    <div
      ref={box}
      className="chart"
      dangerouslySetInnerHTML={{ __html: width ? chartSvg({ ...chart, width }) : '' }}
    />
  );
}
