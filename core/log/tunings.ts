/** The frequency and format of each logged packet. A recording has no place for them, so they last as long as the app runs. */
import type { LoggedPacket } from '../boards/board';
import type { RadioConfig } from '../radio/config';
import { hasLengthByte } from '../radio/packet-format';
import { getField } from '../radio/registers';
import { decodeRf } from '../radio/rf';

export interface Tuning {
  frequencyHz: number;
  hasLength: boolean;
  hasAddress: boolean;
  crc: 'none' | 'usual' | 'cc2400';
}

/** For each board and direction. Only firmware that hops comes near it. */
const MAX_CHANGES = 100_000;

function tuningOf(config: RadioConfig): Tuning {
  const { registers, chip } = config;
  const isCc2400 = chip.startsWith('CC25') && getField(registers, 'CC2400_EN');
  return {
    frequencyHz: decodeRf(config).carrierFrequencyHz,
    hasLength: hasLengthByte(config),
    hasAddress: getField(registers, 'ADR_CHK') !== 0,
    crc: getField(registers, 'CRC_EN') ? (isCc2400 ? 'cc2400' : 'usual') : 'none',
  };
}

interface Track {
  registers?: RadioConfig['registers'];
  changes: { microseconds: number; tuning: Tuning | null }[];
}

const keyOf = ({ board, direction }: LoggedPacket): string => `${direction} ${board}`;
/** As a recording rounds it. */
const timeOf = ({ seconds }: LoggedPacket): number => Math.round(seconds * 1e6);

export class Tunings {
  private readonly tracks = new Map<string, Track>();

  note(record: LoggedPacket, config?: RadioConfig): void {
    const track = this.tracks.get(keyOf(record)) ?? { changes: [] };
    if (track.registers === config?.registers) return;
    this.tracks.set(keyOf(record), track);
    track.registers = config?.registers;
    const tuning = config ? tuningOf(config) : null;
    if (JSON.stringify(tuning) === JSON.stringify(track.changes.at(-1)?.tuning)) return;
    if (track.changes.push({ microseconds: timeOf(record), tuning }) > MAX_CHANGES)
      track.changes.splice(0, MAX_CHANGES / 2);
  }

  of(record: LoggedPacket): Tuning | null {
    const [track, time] = [this.tracks.get(keyOf(record)), timeOf(record)];
    return track?.changes.findLast(({ microseconds }) => microseconds <= time)?.tuning ?? null;
  }
}
