import type { ReactNode } from 'react';
import type { TimelinePoint } from '../../core/per/statistics';
import { timelineCharts } from '../../core/report/run-report';
import { ChartView } from '../ui/chart';

export function Timeline({ points }: { points: TimelinePoint[] }): ReactNode {
  if (points.length < 2) return null;
  return (
    <div className="timeline">
      {timelineCharts(points).map((chart) => (
        <ChartView key={chart.yLabel} {...chart} height={120} />
      ))}
    </div>
  );
}
