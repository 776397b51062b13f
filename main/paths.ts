import { join } from 'node:path';

// This file and every bundle made from it lie one folder below the package's root.
const ROOT = join(__dirname, '..');

export const FIRMWARE_FOLDER = join(ROOT, 'resources/firmware');
export const DIST_FOLDER = join(ROOT, 'dist');
export const PAGE_FOLDER = join(DIST_FOLDER, 'page');
