import { type ChipName, CHIPS } from './chips';
import { MARC, namesOf } from './field-choices';
import { bit, bits, byte, type FieldSpec } from './register-spec';
import { STATUS, type StatusName, type Strobe, STROBES } from './spi';

const CRC_OK = bit(7, 'The last CRC matched. Entering RX clears it.');

/** The bit fields of the read-only registers. */
export const STATUS_FIELDS: Record<StatusName, Record<string, FieldSpec>> = {
  PARTNUM: { PARTNUM: byte('Which member of the family it is.') },
  VERSION: {
    VERSION: byte(
      'The silicon revision. Only this tells a CC1100 from a CC1101, and clones report other values.',
    ),
  },
  FREQEST: {
    FREQOFF_EST: byte("The last sender's offset, signed, in steps of crystal / 2^14. 0 under OOK."),
  },
  LQI: { CRC_OK, LQI_EST: bits(6, 0, 'How hard the last packet was to demodulate. Lower is better.') },
  RSSI: { RSSI: byte('Signal strength, signed, in half decibels. It freezes at the sync word.') },
  MARCSTATE: { MARC_STATE: bits(4, 0, 'The state of the radio.', namesOf(MARC)) },
  WORTIME1: { 'TIME[15:8]': byte('The wake-up timer, high byte.') },
  WORTIME0: { 'TIME[7:0]': byte('The wake-up timer, low byte.') },
  PKTSTATUS: {
    CRC_OK,
    CS: bit(6, 'There is a carrier.'),
    PQT_REACHED: bit(5, 'The preamble is good enough.'),
    CCA: bit(4, 'The channel is clear.'),
    SFD: bit(3, 'A packet is arriving.'),
    GDO2: bit(2, "GDO2's signal, before inversion."),
    GDO0: bit(0, "GDO0's signal, before inversion."),
  },
  VCO_VC_DAC: { VCO_VC_DAC: byte('A calibration result, for factory tests.') },
  TXBYTES: {
    TXFIFO_UNDERFLOW: bit(7, 'The FIFO ran dry in mid-packet.'),
    NUM_TXBYTES: bits(6, 0, 'Bytes waiting to be sent.'),
  },
  RXBYTES: {
    RXFIFO_OVERFLOW: bit(7, 'A byte found the FIFO full.'),
    NUM_RXBYTES: bits(6, 0, 'Bytes waiting to be read.'),
  },
  RCCTRL1_STATUS: { RCCTRL1_STATUS: bits(6, 0, "The RC oscillator's last calibration, for RCCTRL1.") },
  RCCTRL0_STATUS: { RCCTRL0_STATUS: bits(6, 0, "The RC oscillator's last calibration, for RCCTRL0.") },
};

export const STROBE_EFFECTS: Record<Strobe, string> = {
  SRES: 'Resets the chip and all its registers.',
  SFSTXON: 'Starts the synthesizer, ready to send at once.',
  SXOFF: 'Stops the crystal until the next access.',
  SCAL: 'Calibrates the synthesizer, from IDLE.',
  SRX: 'Receives.',
  STX: 'Sends. From RX, only if the channel is clear.',
  SIDLE: 'Goes to IDLE.',
  SWOR: 'Sleeps, and wakes now and then to listen.',
  SPWD: 'Sleeps until the next access.',
  SFRX: 'Empties the RX FIFO, in IDLE or after an overflow.',
  SFTX: 'Empties the TX FIFO, in IDLE or after an underflow.',
  SWORRST: 'Restarts the wake-up timer.',
  SNOP: 'Does nothing.',
};

const TRANSMITTER_STATUS: StatusName[] = [
  'PARTNUM',
  'VERSION',
  'MARCSTATE',
  'PKTSTATUS',
  'VCO_VC_DAC',
  'TXBYTES',
];
const RECEIVER_STROBES: Strobe[] = ['SRX', 'SFRX', 'SWOR', 'SWORRST'];

export function hasStatus(chip: ChipName, name: StatusName): boolean {
  return CHIPS[chip].receives || TRANSMITTER_STATUS.includes(name);
}

export function hasStrobe(chip: ChipName, strobe: Strobe): boolean {
  return CHIPS[chip].receives || !RECEIVER_STROBES.includes(strobe);
}

export const STATUS_NAMES = Object.keys(STATUS) as StatusName[];
export const STROBE_NAMES = Object.keys(STROBES) as Strobe[];

/** The status registers that a chip has, as read from it. */
export type RadioStatus = Partial<Record<StatusName, number>>;
