/** The page has an origin of its own, since one on file:// may read any file. */
import { protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { PAGE_FOLDER } from '../paths';

const SCHEME = 'rf04';
const ROOT_URL = `${SCHEME}://studio/`;
export const PAGE_URL = `${ROOT_URL}index.html`;

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
/** The rest of the policy is in index.html, where it also holds for `rf04 serve`. */
const HEADERS = { 'Content-Security-Policy': "frame-ancestors 'none'", 'X-Content-Type-Options': 'nosniff' };

export function isOurs(url: string): boolean {
  return `${url}/`.startsWith(ROOT_URL);
}

/** Must precede `ready`. */
export function declareProtocol(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const name = url.slice(ROOT_URL.length);
    const type = isOurs(url) && /^[\w-]+\.\w+$/.test(name) && TYPES[extname(name)];
    const body = type && (await readFile(join(PAGE_FOLDER, name)).catch(() => null));
    if (!body) return new Response(null, { status: 404 });
    return new Response(body, { headers: { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` } });
  });
}
