/** A user's own firmware: a folder with src/, lib/, settings.json and a scenario. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, JobError, reasonOf } from '../../core/common/errors';
import type { Memory } from '../../core/firmware/intel-hex';
import { receiverFor } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { withChip } from '../../core/radio/retarget';
import { exportSettings } from '../../core/settings/export/export';
import { SOURCES_FOLDER } from '../paths';
import { writeFile } from '../storage/writer';
import { Sdcc, sourcesIn } from './sdcc';

export const PROJECT_SETTINGS = 'settings.json';
export const PROJECT_IMAGE = join('build', 'firmware.hex');

export function createProject(folder: string, config: RadioConfig): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).some((name) => !name.startsWith('.'))) throw new Error('it is not empty');
    cpSync(join(SOURCES_FOLDER, 'starter'), folder, { recursive: true });
    cpSync(join(SOURCES_FOLDER, 'lib'), join(folder, 'lib'), { recursive: true });
  } catch (error) {
    throw new InputError(
      `No project can be made in ${folder} (${reasonOf(error)}).`,
      'Name a new or empty folder that you may write to.',
      error,
    );
  }
  const scenario = join(folder, 'test.yaml');
  const receiver = receiverFor(config.chip);
  writeFile(
    scenario,
    readFileSync(scenario, 'utf8')
      .replace('tx: { chip: CC1101', `tx: { chip: ${config.chip}`)
      .replace('rx: { chip: CC1101', `rx: { chip: ${receiver}`),
  );
  // One image serves both boards, so it needs the receiver's registers too.
  writeFile(
    join(folder, PROJECT_SETTINGS),
    exportSettings({ name: 'Starter', config: withChip(config, receiver) }, 'json').text,
  );
  if (!existsSync(join(folder, '.gitignore'))) writeFile(join(folder, '.gitignore'), 'build/\n');
}

/** Two mistakes that link without complaint, and then stop the board. They show in the compiler's assembly. */
function checkInterrupts(work: string): void {
  const listings = readdirSync(work).filter((name) => /^firmware\d+_.*\.asm$/.test(name));
  const code = listings.map((name) => readFileSync(join(work, name), 'latin1')).join('');
  if (/^\s*\.area REG_BANK_[123]/m.test(code))
    throw new JobError(
      "A function has __using, but register banks 1 to 3 are the bootloader's.",
      'Leave __using out.',
    );
  for (const body of code.split(/^_(?!_interrupt_vect)(?=\w+:)/m).slice(1)) {
    const [name] = body.split(':', 1);
    if (/^\s+reti\b/m.test(body.split(/^\s+\.area/m)[0]) && !new RegExp(`ljmp\\s+_${name}\\b`).test(code))
      throw new JobError(
        `The interrupt handler ${name} has no vector.`,
        'Declare it, with its __interrupt(), in main.c or a header that main.c includes.',
      );
  }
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
  const others = sourcesIn(resolve(folder, 'src')).filter((source) => source !== main);
  const image = sdcc.application('firmware', [main, ...others]);
  checkInterrupts(work);
  return image;
}
