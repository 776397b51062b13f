import { expect, test } from 'vitest';
import { panned, periodOf, ticksOf, zoomed } from './viewport';

const whole = { from: 1e6, to: 9e6 };

test('zooming keeps its anchor still, and ends at the whole trace', () => {
  const close = zoomed(null, whole, 2, 3e6);
  expect(close).toEqual({ from: 2e6, to: 6e6 });
  expect(zoomed(close, whole, 0.5, null)).toBeNull();
  expect(zoomed(close, whole, 0, null)).toBeNull();
});

test('the view stays inside the trace, also when its start is dropped', () => {
  expect(panned({ from: 2e6, to: 4e6 }, whole, Infinity)).toEqual({ from: 7e6, to: 9e6 });
  expect(periodOf({ from: 0, to: 2e6 }, whole)).toEqual({ from: 1e6, to: 3e6 });
});

test('ticks are round', () => {
  expect(ticksOf(whole, 5)).toEqual({ times: [2e6, 4e6, 6e6, 8e6], decimals: 3 });
});
