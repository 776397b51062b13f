/** Builds resources/firmware/images with SDCC. With --check it only compares, and fails on a difference. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { messageOf } from '../core/errors';
import { inspectImage } from '../core/firmware/image';
import { formatIntelHex, parseIntelHex } from '../core/firmware/intel-hex';
import { APPLICATION_END, APPLICATION_START, PAGE_SIZE } from '../core/firmware/layout';
import { hex } from '../core/format';
import { presetsSource } from './firmware-presets';

const FIRMWARE = join(__dirname, '../resources/firmware');
const LIBRARY = join(FIRMWARE, 'lib');
const SDCC_VERSION = '4.2.0';
/** One past the internal RAM that applications leave to the bootloader. */
const BOOTLOADER_RAM_END = 0x2b;

const work = mkdtempSync(join(tmpdir(), 'rf04-firmware-'));

function run(tool: string, ...args: string[]): string {
  return execFileSync(tool, args, { cwd: work, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function sourcesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.c'))
    .sort()
    .map((name) => join(folder, name));
}

function compile(prefix: string, source: string): string {
  const object = `${prefix}_${basename(source).replace(/\.\w+$/, '.rel')}`;
  const includes = [`-I${join(LIBRARY, 'include')}`, `-I${join(FIRMWARE, prefix)}`];
  if (source.endsWith('.asm')) run('sdas8051', '-plosgff', object, source);
  else
    run(
      'sdcc',
      '-mmcs51',
      '--std-sdcc11',
      '--opt-code-size',
      '--Werror',
      ...includes,
      '-c',
      source,
      '-o',
      object,
    );
  return object;
}

function link(name: string, objects: string[], start: number, end: number, ...options: string[]): string {
  const layout = ['--code-loc', hex(start), '--code-size', hex(end - start), '--xram-size', '0x400'];
  run('sdcc', '-mmcs51', ...layout, ...options, ...objects, 'srf04.lib', '-o', `${name}.ihx`);
  return readFileSync(join(work, `${name}.ihx`), 'latin1');
}

function buildBootloader(): string {
  const objects = ['bootloader.c', 'vectors.asm'].map((file) =>
    compile('bootloader', join(FIRMWARE, 'bootloader', file)),
  );
  const image = link('bootloader', objects, 0xa0, APPLICATION_START);
  // Linking against too little RAM is not an error to SDCC when there is no stack segment, so read its RAM map.
  const rows = readFileSync(join(work, 'bootloader.mem'), 'latin1').matchAll(/^0x\w0:\|(.*)$/gm);
  const cells = [...rows].flatMap(([, row]) => row.split('|').slice(0, 16));
  if (cells.slice(BOOTLOADER_RAM_END).some((cell) => cell !== ' '))
    throw new Error('The bootloader uses too much RAM.');
  return image;
}

function buildStudio(): string {
  writeFileSync(join(work, 'presets.c'), presetsSource());
  const main = join(FIRMWARE, 'studio/main.c');
  const others = sourcesIn(join(FIRMWARE, 'studio')).filter((source) => source !== main);
  const sources = [main, join(LIBRARY, 'boot/signature.asm'), ...others, join(work, 'presets.c')];
  const objects = sources.map((source) => compile('studio', source));
  // It erases its first page while it runs, so no function may live there.
  return link(
    'studio',
    objects,
    APPLICATION_START,
    APPLICATION_END,
    `-Wl-bCSEG=${hex(APPLICATION_START + PAGE_SIZE)}`,
  );
}

function buildAll(check: boolean): void {
  const version = /\d+\.\d+\.\d+/.exec(run('sdcc', '--version'))?.[0];
  if (version !== SDCC_VERSION)
    console.warn(`The committed images come from SDCC ${SDCC_VERSION}; this is ${version}.`);
  const library = ['eb', 'hal', 'usb'].flatMap((part) =>
    sourcesIn(join(LIBRARY, part)).map((source) => compile(part, source)),
  );
  run('sdar', '-rc', 'srf04.lib', ...library);

  for (const [name, built] of Object.entries({ bootloader: buildBootloader(), studio: buildStudio() })) {
    const memory = parseIntelHex(built);
    const path = join(FIRMWARE, 'images', `${name}.hex`);
    const text = formatIntelHex(memory);
    if (!check) writeFileSync(path, text);
    else if (!existsSync(path) || readFileSync(path, 'latin1') !== text) {
      throw new Error(`${name}.hex differs from its source. Run "npm run firmware" and commit the result.`);
    }
    const { bytes, lastAddress } = inspectImage(memory);
    console.log(
      `${name}.hex: ${bytes} bytes, up to ${hex(lastAddress ?? 0, 4)}${check ? ', matches its source' : ''}`,
    );
  }
}

try {
  buildAll(process.argv.includes('--check'));
} catch (error) {
  const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
  console.error(missing ? `SDCC ${SDCC_VERSION} is needed: ${messageOf(error)}` : messageOf(error));
  process.exitCode = 1;
} finally {
  if (process.argv.includes('--keep')) console.log(`Listings and maps are in ${work}`);
  else rmSync(work, { recursive: true });
}
