import { InputError, JobError } from '../../core/errors';
import { type ChipName, CHIPS } from '../../core/radio/chips';
import { describeDifference, differences } from '../../core/radio/compare';
import type { RadioConfig } from '../../core/radio/config';
import { PATABLE_SIZE, REG, REGISTER_COUNT, REGISTER_NAMES } from '../../core/radio/registers';
import { forSameFamily } from '../../core/radio/retarget';
import {
  BURST,
  FIFO,
  FIFO_SIZE,
  PATABLE,
  READ,
  STATUS,
  type StatusName,
  type Strobe,
  STROBES,
} from '../../core/radio/spi';
import { hasStatus, type RadioStatus, STATUS_NAMES } from '../../core/radio/status-registers';
import type { Link } from './link';
import { REQUEST } from './protocol';

/** The SPI requests' format word: a one-byte header, with all data in one frame or one byte to a frame. */
const FORMAT = { burst: 0x01, pairs: 0x05 };

const COUNT = 0x7f;
const SFD = 0x08;

export async function readSpi(link: Link, address: number, length: number): Promise<number[]> {
  return [...(await link.read(REQUEST.spiRead, length, FORMAT.burst, address | READ | BURST))];
}

export function writeSpiPairs(link: Link, pairs: number[]): Promise<void> {
  return link.write(REQUEST.spiWrite, Uint8Array.from(pairs), FORMAT.pairs);
}

/** The radio on a board, through the SPI requests. */
export class RadioAccess {
  constructor(
    private readonly link: Link,
    readonly chip: ChipName,
    private readonly beforeWrite: () => Promise<void> = async () => {},
  ) {}

  /** The chip cannot tell its crystal's frequency, so the caller does. */
  async read(crystalHz: number): Promise<RadioConfig> {
    const { chip } = this;
    const values = await readSpi(this.link, 0, REGISTER_COUNT);
    const registers = REGISTER_NAMES.map((name) =>
      CHIPS[chip].registers.includes(name) ? values[REG[name]] : 0,
    );
    return { chip, crystalHz, registers, paTable: await readSpi(this.link, PATABLE, PATABLE_SIZE) };
  }

  /** Writes in IDLE, as the datasheet asks, and returns the verified read-back. */
  async write(config: RadioConfig): Promise<RadioConfig> {
    const board = this.link.port.id;
    if (config.chip !== this.chip) {
      throw new InputError(
        `The settings are for a ${config.chip}, but board ${board} has a ${this.chip}.`,
        `Change the settings' chip to ${this.chip}, or choose another board.`,
      );
    }
    await this.strobe('SIDLE');
    const pairs = CHIPS[this.chip].registers.flatMap((name) => [REG[name], config.registers[REG[name]]]);
    await writeSpiPairs(this.link, pairs);
    await this.send([PATABLE | BURST, ...config.paTable]);
    const readBack = await this.read(config.crystalHz);
    const wrong = differences(config, readBack);
    if (wrong.length === 0) return readBack;
    throw new JobError(
      `The radio on board ${board} did not keep its settings: ${wrong.slice(0, 3).map(describeDifference).join(', ')}.`,
      'Check that the module is firmly seated, and try again.',
    );
  }

  /** The same link for this radio, which may be a sibling of the chip that the settings name. */
  adapt(config: RadioConfig): RadioConfig {
    return forSameFamily(config, this.chip) ?? config;
  }

  strobe(strobe: Strobe): Promise<void> {
    return this.send([STROBES[strobe]]);
  }

  async readStatus(): Promise<RadioStatus> {
    const status: RadioStatus = {};
    for (const name of STATUS_NAMES.filter((known) => hasStatus(this.chip, known)))
      status[name] = await this.readSteady(name);
    return status;
  }

  async readRssiByte(): Promise<number> {
    return this.readSteady('RSSI');
  }

  async writeFifo(bytes: number[]): Promise<void> {
    const room = FIFO_SIZE - ((await this.readSteady('TXBYTES')) & COUNT);
    if (bytes.length > room)
      throw new InputError(
        `The TX FIFO has room for ${room} more bytes.`,
        'Write fewer, or empty it with SFTX.',
      );
    await this.send([FIFO | BURST, ...bytes]);
  }

  /** While a packet is arriving one byte stays behind, as the errata ask. */
  async readFifo(): Promise<number[]> {
    const arriving = (await this.readSteady('PKTSTATUS')) & SFD;
    const count = ((await this.readSteady('RXBYTES')) & COUNT) - (arriving ? 1 : 0);
    return count > 0 ? readSpi(this.link, FIFO, count) : [];
  }

  /** A register that is changing can read as garbage. RSSI may never rest, so this gives up after a few tries. */
  private async readSteady(name: StatusName): Promise<number> {
    let [previous, value] = [-1, -2];
    for (let tries = 0; tries < 4 && value !== previous; tries++)
      [previous, value] = [value, ...(await readSpi(this.link, STATUS[name], 1))];
    return value;
  }

  private async send(bytes: number[]): Promise<void> {
    await this.beforeWrite();
    await this.link.write(REQUEST.spiWrite, Uint8Array.from(bytes), FORMAT.burst);
  }
}
