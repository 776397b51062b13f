import { clamp } from '../../core/numbers';

export interface LevelSummary {
  minDbm: number;
  meanDbm: number;
  maxDbm: number;
}

const BAR_FLOOR_DBM = -120;
const DB_A_MARK = 4;
const MAX_MARKS = 30;

/** Sums RSSI readings up without keeping them. */
export class Levels {
  count = 0;
  private sum = 0;
  private minDbm = Infinity;
  private maxDbm = -Infinity;

  add(dbm: number): void {
    this.count++;
    this.sum += dbm;
    this.minDbm = Math.min(this.minDbm, dbm);
    this.maxDbm = Math.max(this.maxDbm, dbm);
  }

  /** Only once there is a reading. */
  get summary(): LevelSummary {
    return { minDbm: this.minDbm, meanDbm: Number((this.sum / this.count).toFixed(1)), maxDbm: this.maxDbm };
  }
}

export const LEVELS_HEADING = '   Min    Mean     Max  dBm';

/** The three figures, and a bar for the highest. */
export function levelsText({ minDbm, meanDbm, maxDbm }: LevelSummary): string {
  const marks = clamp(Math.round((maxDbm - BAR_FLOOR_DBM) / DB_A_MARK), 1, MAX_MARKS);
  return [...[minDbm, meanDbm, maxDbm].map((dbm) => dbm.toFixed(1).padStart(6)), '#'.repeat(marks)].join(
    '  ',
  );
}
