import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const RF04 = join(__dirname, '../../dist/rf04.js');

/** Runs the built command. */
export const rf04 = (...args: string[]) => rf04With({}, ...args);

export function rf04With(env: NodeJS.ProcessEnv, ...args: string[]) {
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
