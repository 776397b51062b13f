/** The PER test's payload: a 32-bit sequence number, low byte first, and then byte i is i XOR 0x55. */
import { range } from '../common/numbers';

export const NUMBER_BYTES = 4;

export function patternPayload(number: number, length: number): number[] {
  return range(length).map((index) => (index < NUMBER_BYTES ? number >>> (8 * index) : index ^ 0x55) & 0xff);
}

export function isPattern(payload: Uint8Array, length: number): boolean {
  return (
    payload.length === length &&
    patternPayload(0, length).every((byte, index) => index < NUMBER_BYTES || payload[index] === byte)
  );
}
