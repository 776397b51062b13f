import { InputError, JobError } from '../../core/errors';
import { type ChipName, CHIPS } from '../../core/radio/chips';
import { describeDifference, differences } from '../../core/radio/compare';
import type { RadioConfig } from '../../core/radio/config';
import { PATABLE_SIZE, REG, REGISTER_COUNT, REGISTER_NAMES } from '../../core/radio/registers';
import { withChip } from '../../core/radio/retarget';
import { BURST, PATABLE, READ, type Strobe, STROBES } from '../../core/radio/spi';
import type { Link } from './link';
import { REQUEST } from './protocol';

/** The SPI requests' format word: a one-byte header, with all data in one frame or one byte to a frame. */
const FORMAT = { burst: 0x01, pairs: 0x05 };

/** The radio on a board, through the SPI requests. */
export class RadioAccess {
  constructor(
    private readonly link: Link,
    readonly chip: ChipName,
  ) {}

  /** The chip cannot tell its crystal's frequency, so the caller does. */
  async read(crystalHz: number): Promise<RadioConfig> {
    const { chip } = this;
    const values = await this.readBurst(0, REGISTER_COUNT);
    const registers = REGISTER_NAMES.map((name) =>
      CHIPS[chip].registers.includes(name) ? values[REG[name]] : 0,
    );
    return { chip, crystalHz, registers, paTable: await this.readBurst(PATABLE, PATABLE_SIZE) };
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
    await this.send(FORMAT.pairs, pairs);
    await this.send(FORMAT.burst, [PATABLE | BURST, ...config.paTable]);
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
    return CHIPS[config.chip].family === CHIPS[this.chip].family ? withChip(config, this.chip) : config;
  }

  strobe(strobe: Strobe): Promise<void> {
    return this.send(FORMAT.burst, [STROBES[strobe]]);
  }

  private send(format: number, bytes: number[]): Promise<void> {
    return this.link.write(REQUEST.spiWrite, Uint8Array.from(bytes), format);
  }

  private async readBurst(address: number, length: number): Promise<number[]> {
    return [...(await this.link.read(REQUEST.spiRead, length, FORMAT.burst, address | READ | BURST))];
  }
}
