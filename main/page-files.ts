import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { PAGE_FOLDER } from './paths';

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** One of the page's own files, by its plain name. Null for anything else. */
export async function readPageFile(
  name: string,
): Promise<{ body: Buffer<ArrayBuffer>; type: string } | null> {
  const type = /^[\w-]+\.\w+$/.test(name) && TYPES[extname(name)];
  const body = type && (await readFile(join(PAGE_FOLDER, name)).catch(() => null));
  return body ? { body, type } : null;
}
