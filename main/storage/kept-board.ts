/** How an emulated board is stored. A flash that is as it came is kept as null, so that the board gets each release's own firmware. */
import * as z from 'zod';
import { chipSchema, clockSchema, storedFlawsSchema, wiringSchema } from '../../core/api/schemas';
import { EEPROM_SIZE, toAvrFlash } from '../../core/arduino/flash';
import { type ClockHz, USUAL_WIRING, type Wiring } from '../../core/arduino/wiring';
import type { BoardKind } from '../../core/boards/board';
import { FLAWLESS, type Flaws } from '../../core/emulation/air';
import { flashFromRecords, flashToRecords } from '../../core/firmware/backup';
import { toFlash } from '../../core/firmware/image';
import { ERASED, USER_FLASH_END } from '../../core/firmware/layout';
import type { ChipName } from '../../core/radio/chips';
import { crystalSchema } from '../../core/settings/settings-json';
import { studioFlash } from '../emulation/emulation';
import { arduinoFlash, bridgeImage } from '../firmware/arduino';
import { type Codec, codecOf } from './stored-file';

export interface KeptBoard {
  chip: ChipName;
  flaws: Flaws;
  flash: Uint8Array;
  /** Left out for the usual one. */
  crystalHz?: number;
  /** `program` is the name of the file that it runs. */
  arduino?: { clockHz: ClockHz; wiring: Wiring; program: string | null; eeprom: Uint8Array };
}

const common = {
  chip: chipSchema,
  crystalHz: crystalSchema.optional(),
  flaws: storedFlawsSchema,
  flash: z.array(z.string()).nullable(),
};
const SMARTRF04 = codecOf({
  format: 'rf04-board',
  version: 1,
  noun: 'emulated board',
  schema: z.object(common),
});
const ARDUINO_FORMAT = 'rf04-arduino';
const ARDUINO = codecOf({
  format: ARDUINO_FORMAT,
  version: 1,
  noun: 'emulated Arduino',
  schema: z.object({
    ...common,
    clockHz: clockSchema,
    wiring: wiringSchema,
    program: z.string().max(260).nullable(),
    eeprom: z
      .string()
      .length(2 * EEPROM_SIZE)
      .regex(/^[\da-f]*$/),
  }),
});

const same = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;
const bridgeFlash = (clockHz: ClockHz): Uint8Array => arduinoFlash(bridgeImage(clockHz));
const memoryOf = (records: string[]): Map<number, number> => new Map(flashFromRecords(records).entries());

export const BOARD: Codec<KeptBoard> = {
  parse(text) {
    if (!text.includes(`"${ARDUINO_FORMAT}"`)) {
      const { flash, ...board } = SMARTRF04.parse(text);
      return { ...board, flash: flash ? toFlash(memoryOf(flash)) : studioFlash() };
    }
    const { chip, crystalHz, flaws, flash, eeprom, ...rest } = ARDUINO.parse(text);
    const arduino = { ...rest, eeprom: Uint8Array.from(Buffer.from(eeprom, 'hex')) };
    return {
      chip,
      crystalHz,
      flaws,
      flash: flash ? toAvrFlash(memoryOf(flash)) : bridgeFlash(rest.clockHz),
      arduino,
    };
  },
  format({ chip, crystalHz, flaws, flash, arduino }) {
    if (!arduino)
      return SMARTRF04.format({
        chip,
        crystalHz,
        flaws,
        flash: same(flash, studioFlash()) ? null : flashToRecords(flash.subarray(0, USER_FLASH_END)),
      });
    const records = same(flash, bridgeFlash(arduino.clockHz)) ? null : flashToRecords(flash);
    return ARDUINO.format({
      chip,
      crystalHz,
      flaws,
      ...arduino,
      eeprom: Buffer.from(arduino.eeprom).toString('hex'),
      flash: records,
    });
  },
};

export function newBoard(chip: ChipName = 'CC1101', kind: BoardKind = 'smartrf04eb'): KeptBoard {
  if (kind === 'smartrf04eb') return { chip, flaws: FLAWLESS, flash: studioFlash() };
  const eeprom = new Uint8Array(EEPROM_SIZE).fill(ERASED);
  return {
    chip,
    flaws: FLAWLESS,
    flash: bridgeFlash(16e6),
    arduino: { clockHz: 16e6, wiring: USUAL_WIRING, program: null, eeprom },
  };
}
