/** The page has an origin of its own, since one on file:// may read any file. */
import { protocol } from 'electron';
import { readPageFile } from '../page-files';

const SCHEME = 'rf04';
const ROOT_URL = `${SCHEME}://studio/`;
export const PAGE_URL = `${ROOT_URL}index.html`;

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
    const file = isOurs(url) && (await readPageFile(url.slice(ROOT_URL.length)));
    if (!file) return new Response(null, { status: 404 });
    return new Response(file.body, {
      headers: { ...HEADERS, 'Content-Type': `${file.type}; charset=utf-8` },
    });
  });
}
