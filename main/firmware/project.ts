/** A user's own firmware: a folder with src/, lib/, settings.json and a scenario. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../../core/errors';
import type { Memory } from '../../core/firmware/intel-hex';
import { receiverFor } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { exportSettings } from '../../core/settings/export/export';
import { FIRMWARE_FOLDER } from '../paths';
import { Sdcc, sourcesIn } from './sdcc';

export const PROJECT_SETTINGS = 'settings.json';
export const PROJECT_IMAGE = join('build', 'firmware.hex');

export function createProject(folder: string, config: RadioConfig): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).some((name) => !name.startsWith('.'))) throw new Error('it is not empty');
    cpSync(join(FIRMWARE_FOLDER, 'starter'), folder, { recursive: true });
    cpSync(join(FIRMWARE_FOLDER, 'lib'), join(folder, 'lib'), { recursive: true });
  } catch (error) {
    throw new InputError(
      `No project can be made in ${folder} (${messageOf(error).split(',')[0]}).`,
      'Name a new or empty folder that you may write to.',
      error,
    );
  }
  const scenario = join(folder, 'test.yaml');
  const chips = [config.chip, receiverFor(config.chip)];
  writeFileSync(
    scenario,
    readFileSync(scenario, 'utf8').replace(/CC1101/g, () => chips.shift()!),
  );
  writeFileSync(join(folder, PROJECT_SETTINGS), exportSettings({ name: 'Starter', config }, 'json').text);
  if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), 'build/\n');
}

export function compileProject(folder: string): Memory {
  const main = resolve(folder, 'src/main.c');
  if (!existsSync(main) || !existsSync(join(folder, 'lib')))
    throw new InputError(
      `${resolve(folder)} has no src/main.c and lib.`,
      'Name a project\'s folder, or make one with "rf04 firmware new".',
    );
  const work = resolve(folder, 'build/objects');
  rmSync(work, { recursive: true, force: true });
  mkdirSync(work, { recursive: true });
  const sdcc = new Sdcc(resolve(folder, 'lib'), work);
  sdcc.buildLibrary();
  return sdcc.application('firmware', [
    main,
    ...sourcesIn(resolve(folder, 'src')).filter((source) => source !== main),
  ]);
}
