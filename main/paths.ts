import { homedir } from 'node:os';
import { join } from 'node:path';

// This file and every bundle made from it lie one folder below the package's root.
const ROOT = join(__dirname, '..');

export const FIRMWARE_FOLDER = join(ROOT, 'resources/firmware');
/** The same, for what is copied as a folder. The packaged app has that beside its archive. */
export const SOURCES_FOLDER = FIRMWARE_FOLDER.replace(/app\.asar(?=[/\\])/, 'app.asar.unpacked');
export const DIST_FOLDER = join(ROOT, 'dist');
export const PAGE_FOLDER = join(DIST_FOLDER, 'page');

/** The same folder that Electron gives the app, so that `rf04 serve` finds what the window stored. */
export function userDataFolder(): string {
  const { RF04_DATA_DIR, APPDATA, XDG_CONFIG_HOME } = process.env;
  const bases: Partial<Record<NodeJS.Platform, string>> = {
    win32: APPDATA || join(homedir(), 'AppData/Roaming'),
    darwin: join(homedir(), 'Library/Application Support'),
  };
  return (
    RF04_DATA_DIR ||
    join(bases[process.platform] ?? (XDG_CONFIG_HOME || join(homedir(), '.config')), 'RF04 Studio')
  );
}

export function backupFolder(dataFolder: string): string {
  return join(dataFolder, 'backups');
}
