import { expect, test } from 'vitest';
import { NO_TOTALS, Timeline } from './timeline';

test('an hour stays within 100 points, evenly spread, and shows when the link failed', () => {
  const timeline = new Timeline(20);
  for (let tick = 1; tick <= 36_000; tick++)
    timeline.add({
      ...NO_TOTALS,
      seconds: tick / 10,
      sent: 20 * tick,
      received: 20 * Math.min(tick, 18_000),
    });
  const { points } = timeline;
  expect(points.length).toBeGreaterThanOrEqual(50);
  expect(points.length).toBeLessThanOrEqual(100);
  for (const [index, { seconds, per, throughputBps }] of points.entries()) {
    expect(seconds - (points[index - 1]?.seconds ?? 0)).toBeLessThan(100);
    if (seconds <= 1800) expect([per, Math.round(throughputBps)]).toEqual([0, 200 * 20 * 8]);
    if (seconds > 1900) expect([per, throughputBps]).toEqual([1, 0]);
  }
});
