import { READING_MS, type Readings } from '../../core/jobs/traffic';
import { onEvent } from '../api/bridge';
import { Store } from '../store';

const KEPT_READINGS = 5000 / READING_MS;
export const KEPT_PASSES = 100;

export const LEVEL_AXIS = { yLabel: 'RSSI, dBm', minSpan: 20 };

export interface Measured {
  last: Readings & { board: string };
  /** RSSI over time, oldest first. */
  levels: number[];
  /** A scan's passes, newest first. */
  passes: number[][];
  highest: number[];
  /** Of the last reading, in milliseconds since 1970. */
  time: number;
}

export const measured = new Store<Measured | null>(null);

function add(before: Measured | null, last: Measured['last']): Measured {
  const { levels = [], passes = [], highest = [] } = before ?? {};
  const { dbm, stepHz } = last;
  const time = Date.now();
  if (!stepHz) return { last, time, passes, highest, levels: levels.concat(dbm).slice(-KEPT_READINGS) };
  return {
    last,
    time,
    levels,
    passes: [dbm, ...passes].slice(0, KEPT_PASSES),
    highest: dbm.map((level, index) => Math.max(level, highest[index] ?? level)),
  };
}

onEvent('readings', (batch) => measured.set(batch.reduce(add, measured.value)));
