import type { RadioConfig } from './config';
import { LENGTH_CONFIG, PREAMBLE_BYTES } from './field-choices';
import { getField, type RegisterImage } from './registers';
import { decodeRf } from './rf';

export function syncBytes(registers: RegisterImage): number {
  return [0, 2, 2, 4][getField(registers, 'SYNC_MODE') & 3];
}

export function preambleBytes(registers: RegisterImage): number {
  return syncBytes(registers) ? PREAMBLE_BYTES[getField(registers, 'NUM_PREAMBLE')] : 0;
}

/** Seconds on the air for a packet with `payloadBytes` after any length byte. */
export function airTimeSeconds(config: RadioConfig, payloadBytes: number): number {
  const { registers } = config;
  const { symbolRateBaud, modulation } = decodeRf(config);
  const lengthByte = getField(registers, 'LENGTH_CONFIG') === LENGTH_CONFIG.variable ? 1 : 0;
  let body = lengthByte + payloadBytes + 2 * getField(registers, 'CRC_EN');
  // FEC pads to an even length with at least one byte, then doubles.
  if (getField(registers, 'FEC_EN')) body = 2 * (body + 2 - (body % 2));
  // 4-FSK sends the preamble and the sync word with two levels.
  const symbols =
    8 * (preambleBytes(registers) + syncBytes(registers) + (modulation === '4-FSK' ? body / 2 : body));
  return (symbols * (1 + getField(registers, 'MANCHESTER_EN'))) / symbolRateBaud;
}
