import { MARC, namesOf } from '../radio/field-choices';

/**
 * What a probe on a radio reports. `csn` and the GDO pins are levels, `state` is a MARCSTATE code, the FIFOs are byte counts, and
 * `spi` is a byte in each direction, at its last clock.
 */
export const SIGNALS = ['spi', 'csn', 'state', 'gdo0', 'gdo2', 'txFifo', 'rxFifo'] as const;
export type Signal = (typeof SIGNALS)[number];

/** Times are nanoseconds of emulated time. */
export type TraceSink = (time: number, signal: Signal, value: number) => void;

/** The level of a pin that the radio does not drive. */
export const FLOATING = 2;
/** The state without power. MARCSTATE never has this code. */
export const POWER_OFF = 0x1f;

const STATE_NAMES = namesOf({ ...MARC, OFF: POWER_OFF });

export const stateName = (code: number): string => STATE_NAMES[code] ?? String(code);

export const spiValue = (si: number, so: number): number => (si << 8) | so;
export const siOf = (value: number): number => value >> 8;
export const soOf = (value: number): number => value & 0xff;
