/** What `rf04 selftest` reports. It is meant to be published, so it names no port, person or setting. */
import type { BoardKind, FirmwareKind } from './board';
import type { Condition } from './doctor';
import type { ChipName } from '../radio/chips';

/** What this project takes to be true without having seen it on hardware. */
export const CLAIMS = {
  'usb-identify': 'The board answers request 0xC0 with eight bytes',
  'usb-page-read': "Request 0xC2 reads flash through TI's firmware",
  'usb-spi-read': "Request 0xCB reads the radio through TI's firmware",
  'usb-spi-write': "Request 0xCA writes the radio through TI's firmware",
  'own-firmware': "This project's firmware runs, and finds the radio",
  'chip-id': "PARTNUM and VERSION are the datasheet's",
  'reset-values': 'After SRES the registers have the values that we list',
  registers: 'Settings read back as they were written',
  'lock-in-band': 'The synthesizer locks at the edges of its bands',
  'lock-beyond-band': 'It locks 2 % beyond them',
  'vco-ranges': 'Each VCO reaches as far as the emulated one, and not 3 % further',
  'noise-floor': 'RSSI reads between -120 and -85 dBm on a quiet channel',
  'false-sync': 'Noise passes for a 15-of-16 sync word about ten times a second',
  sampling: 'Without a sync word, the FIFO fills at the symbol rate',
  sending: 'Packets leave the FIFO without an underflow',
  'put-back': 'The radio has its earlier registers again',
} as const;
export type ClaimId = keyof typeof CLAIMS;

export interface Check {
  id: ClaimId;
  claim: string;
  outcome: 'held' | 'failed' | 'untested';
  /** What was seen, or why nothing was. */
  seen: string;
}

export interface SelftestReport {
  format: 'rf04-selftest';
  version: 1;
  release: string;
  /** Node's names for the system and the processor. */
  system: string;
  emulated: boolean;
  board: BoardKind;
  chip: ChipName | null;
  firmware: { kind: FirmwareKind; id: number; revision: number } | null;
  /** As `rf04 doctor` names it. */
  condition: Condition;
  transmitted: boolean;
  /** Whether the radio was reached, and no check failed. */
  ok: boolean;
  checks: Check[];
}
