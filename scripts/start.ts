/** Opens the app. Where that cannot be done, it says why in a line and serves the same interface to a browser. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '..');
const ELECTRON = join(ROOT, 'node_modules/electron');
const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;
/** An Electron that fails sooner than this never got as far as a window. */
const START_UP_MS = 10_000;

function installedElectron(): string | null {
  const pointer = join(ELECTRON, 'path.txt');
  const binary = existsSync(pointer) && join(ELECTRON, 'dist', readFileSync(pointer, 'utf8').trim());
  return binary && existsSync(binary) ? binary : null;
}

function downloadElectron(): string | null {
  console.error('Downloading Electron, which is only needed once…');
  spawnSync(process.execPath, [join(ELECTRON, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return installedElectron();
}

async function run(command: string, args: string[]): Promise<number> {
  const child = spawn(command, args, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit').catch(() => [1]);
  return child.killed ? 0 : (status ?? 1);
}

/** Resolves with the app's exit status, or with the reason why there is no window. */
async function openWindow(): Promise<number | string> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'There is no display';
  const binary = installedElectron() ?? downloadElectron();
  if (!binary) return 'Electron could not be downloaded';
  const started = Date.now();
  // Chromium refuses to run as root with its sandbox on.
  const status = await run(binary, [ROOT, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])]);
  return status !== 0 && Date.now() - started < START_UP_MS ? 'Electron could not open a window' : status;
}

async function start(): Promise<number> {
  const outcome = await openWindow();
  if (typeof outcome === 'number') return outcome;
  console.error(`${outcome}, so RF04 Studio is served to your browser instead.`);
  return run(process.execPath, [join(ROOT, 'dist/rf04.js'), 'serve', ...process.argv.slice(2)]);
}

void start().then((status) => process.exit(status));
