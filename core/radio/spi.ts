/** The radios' SPI vocabulary. A header byte is READ | BURST | address. */
export const READ = 0x80;
export const BURST = 0x40;
export const PATABLE = 0x3e;
export const FIFO = 0x3f;
export const FIFO_SIZE = 64;

/** Addresses 0x30 to 0x3D without the burst bit. */
export const STROBES = {
  SRES: 0x30,
  SFSTXON: 0x31,
  SXOFF: 0x32,
  SCAL: 0x33,
  SRX: 0x34,
  STX: 0x35,
  SIDLE: 0x36,
  SWOR: 0x38,
  SPWD: 0x39,
  SFRX: 0x3a,
  SFTX: 0x3b,
  SWORRST: 0x3c,
  SNOP: 0x3d,
} as const;
export type Strobe = keyof typeof STROBES;

/** The same addresses with the burst bit. */
export const STATUS = {
  PARTNUM: 0x30,
  VERSION: 0x31,
  FREQEST: 0x32,
  LQI: 0x33,
  RSSI: 0x34,
  MARCSTATE: 0x35,
  WORTIME1: 0x36,
  WORTIME0: 0x37,
  PKTSTATUS: 0x38,
  VCO_VC_DAC: 0x39,
  TXBYTES: 0x3a,
  RXBYTES: 0x3b,
  RCCTRL1_STATUS: 0x3c,
  RCCTRL0_STATUS: 0x3d,
} as const;
export type StatusName = keyof typeof STATUS;
