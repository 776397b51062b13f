import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { SLOW } from './slow';

export const RF04 = join(__dirname, '../../dist/rf04.js');

/** Runs the command: for `npm test` in this process, and otherwise as it is built. */
export const rf04 = (...args: string[]) => rf04With({}, ...args);

export async function rf04With(env: NodeJS.ProcessEnv, ...args: string[]) {
  if (SLOW || !process.env.RF04_WARM) return builtCommand(env, ...args);
  return (await import('./warm-command')).warmCommand(env, args);
}

export function builtCommand(env: NodeJS.ProcessEnv, ...args: string[]) {
  return new Promise<{ status: number; stdout: string; stderr: string; json: () => never }>((resolve) =>
    execFile(
      process.execPath,
      [RF04, ...args],
      { env: { ...process.env, ...env } },
      (error, stdout, stderr) =>
        resolve({ status: Number(error?.code ?? 0), stdout, stderr, json: () => JSON.parse(stdout) }),
    ),
  );
}

/** A folder that lasts as long as the test. The result gives paths in it, writing the file if there is content. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'rf04-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name: string, content?: string | Uint8Array) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** Runs `rf04 serial` for as long as the test. */
export async function offerSerial(...args: string[]) {
  const server = spawn(process.execPath, [RF04, 'serial', '--emulate', '--json', ...args], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  onTestFinished(() => void server.kill());
  return JSON.parse(String(await once(server.stdout, 'data'))) as {
    host: string;
    port: number;
    ports: number[];
  };
}

/** Has socat make a pseudo-terminal of a TCP port. */
export async function pseudoTerminal(port: number) {
  const path = scratch()('tty');
  const socat = spawn('socat', [`PTY,link=${path},rawer`, `TCP:127.0.0.1:${port},nodelay`], {
    stdio: 'ignore',
  });
  onTestFinished(() => void socat.kill());
  await expect.poll(() => existsSync(path)).toBe(true);
  return { path, unplug: () => socat.kill() };
}
