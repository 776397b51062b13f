import { join } from 'node:path';
import { BUNDLED_FIRMWARE, type BundledFirmware } from '../../core/board';
import { type Memory, parseIntelHex } from '../../core/firmware/intel-hex';
import { readTextFile } from '../files';
import { FIRMWARE_FOLDER } from '../paths';

export function bundledImage(name: BundledFirmware): Memory {
  return readTextFile(join(FIRMWARE_FOLDER, 'images', `${name}.hex`), parseIntelHex);
}

export function isBundled(name: string): name is BundledFirmware {
  return BUNDLED_FIRMWARE.some((known) => known === name);
}

/** Reads a bundled image by its name, or else a file. */
export function readImage(nameOrPath: string): Memory {
  return isBundled(nameOrPath) ? bundledImage(nameOrPath) : readTextFile(nameOrPath, parseIntelHex);
}
