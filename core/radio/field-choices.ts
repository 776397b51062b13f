/** Names for the values of a bit field. Values that are left out are reserved. */
export type Choices = Readonly<Record<number, string>>;

export function list(...labels: string[]): Choices {
  return Object.fromEntries(labels.entries());
}

export const MODULATION_CODES = { '2-FSK': 0, GFSK: 1, 'ASK/OOK': 3, '4-FSK': 4, MSK: 7 } as const;
export type Modulation = keyof typeof MODULATION_CODES;
export const MODULATIONS = Object.keys(MODULATION_CODES) as Modulation[];

export const PREAMBLE_BYTES = [2, 3, 4, 6, 8, 12, 16, 24];
export const LENGTH_CONFIG = { fixed: 0, variable: 1, infinite: 2 } as const;
export const PKT_FORMAT = { fifo: 0, synchronous: 1, random: 2, asynchronous: 3 } as const;

/** No packets: what is demodulated appears on GDO0 as it comes. */
export const RAW_FIELDS = {
  PKT_FORMAT: PKT_FORMAT.asynchronous,
  LENGTH_CONFIG: LENGTH_CONFIG.infinite,
  SYNC_MODE: 0,
  CRC_EN: 0,
  APPEND_STATUS: 0,
  GDO0_CFG: 0x0d,
};

/** Divisors of the crystal for GDOx_CFG 0x30 and up. */
const CLK_XOSC_DIVISORS = [1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];

export const GDO_SIGNALS: Choices = {
  0x00: 'RX FIFO at threshold',
  0x01: 'RX FIFO at threshold or packet ended',
  0x02: 'TX FIFO at threshold',
  0x03: 'TX FIFO full',
  0x04: 'RX FIFO overflow',
  0x05: 'TX FIFO underflow',
  0x06: 'From sync word to end of packet',
  0x07: 'Packet with good CRC waiting',
  0x08: 'Preamble quality reached',
  0x09: 'Channel clear',
  0x0a: 'Synthesizer lock',
  0x0b: 'Serial clock',
  0x0c: 'Synchronous serial data',
  0x0d: 'Asynchronous serial data',
  0x0e: 'Carrier sense',
  0x0f: 'CRC_OK',
  0x16: 'RX_HARD_DATA[1]',
  0x17: 'RX_HARD_DATA[0]',
  0x1b: 'PA_PD (low in TX)',
  0x1c: 'LNA_PD (low in RX)',
  0x1d: 'RX_SYMBOL_TICK',
  0x24: 'WOR_EVNT0',
  0x25: 'WOR_EVNT1',
  0x26: 'CLK_256',
  0x27: 'CLK_32k',
  0x29: 'CHIP_RDYn',
  0x2b: 'XOSC_STABLE',
  0x2e: 'High impedance',
  0x2f: 'Always low',
  ...Object.fromEntries(CLK_XOSC_DIVISORS.map((divisor, index) => [0x30 + index, `Crystal / ${divisor}`])),
};

export const SYNC_MODES = list(
  'No preamble or sync',
  '15 of 16 bits',
  '16 of 16 bits',
  '30 of 32 bits',
  'Carrier sense only',
  '15 of 16 bits and carrier',
  '16 of 16 bits and carrier',
  '30 of 32 bits and carrier',
);

/** MARCSTATE values. */
export const MARC = {
  SLEEP: 0x00,
  IDLE: 0x01,
  XOFF: 0x02,
  VCOON_MC: 0x03,
  REGON_MC: 0x04,
  MANCAL: 0x05,
  VCOON: 0x06,
  REGON: 0x07,
  STARTCAL: 0x08,
  BWBOOST: 0x09,
  FS_LOCK: 0x0a,
  IFADCON: 0x0b,
  ENDCAL: 0x0c,
  RX: 0x0d,
  RX_END: 0x0e,
  RX_RST: 0x0f,
  TXRX_SWITCH: 0x10,
  RXFIFO_OVERFLOW: 0x11,
  FSTXON: 0x12,
  TX: 0x13,
  TX_END: 0x14,
  RXTX_SWITCH: 0x15,
  TXFIFO_UNDERFLOW: 0x16,
} as const;
export type MarcState = keyof typeof MARC;

export function namesOf(codes: Readonly<Record<string, number>>): Choices {
  return Object.fromEntries(Object.entries(codes).map(([name, code]) => [code, name]));
}
