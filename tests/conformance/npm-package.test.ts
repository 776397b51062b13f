import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli';

const ROOT = join(__dirname, '../..');
const UNTRACKED = ['.git', 'node_modules', 'dist', 'release', 'test-results'];

test('rf04 works from its tarball, outside the checkout and without Electron', async () => {
  const file = scratch();
  // Under `npm run`, these would point the inner npm back at the checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(local_)?prefix$/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), RF04_DATA_DIR: file('data') };
  const run = (cwd: string, program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: file(cwd), env, encoding: 'utf8', stdio: 'pipe' });

  // Packing builds anew, which must not disturb the dist/ that other tests are running.
  cpSync(ROOT, file('source'), {
    recursive: true,
    filter: (path) => !UNTRACKED.includes(relative(ROOT, path)),
  });
  symlinkSync(join(ROOT, 'node_modules'), file('source/node_modules'));
  const tarball = run('source', 'npm', 'pack', '--silent', '--pack-destination', file('.')).trim();
  mkdirSync(file('work'));
  run(
    'work',
    'npm',
    'install',
    '--global',
    '--prefix',
    file('global'),
    '--prefer-offline',
    '--no-audit',
    file(tarball),
  );

  const installed = file('global/lib/node_modules/rf04-studio');
  expect(readdirSync(join(installed, 'node_modules'))).toContain('usb');
  expect(readdirSync(join(installed, 'node_modules'))).not.toContain('electron');
  expect(existsSync(join(installed, 'resources/udev/70-rf04-studio.rules'))).toBe(true);
  expect(readdirSync(join(installed, 'resources/firmware/images'))).toEqual(
    readdirSync(join(ROOT, 'resources/firmware/images')),
  );

  const program = file('global/bin/rf04');
  const rf04 = (...args: string[]) => run('work', program, ...args);
  expect(rf04('calc', '--chip', 'CC1101', '--frequency', '868.3MHz')).toMatch(/FREQ2/);
  expect(JSON.parse(rf04('per', '--emulate', '--packets', '20', '--json'))).toMatchObject({ lost: 0 });
  rf04('firmware', 'new', 'radio');
  rf04('firmware', 'build', 'radio');
  expect(JSON.parse(rf04('run', 'radio/test.yaml', '--json'))).toMatchObject({ ok: true });

  const server = spawn(program, ['serve'], { cwd: file('work'), env });
  onTestFinished(async () => {
    if (server.kill()) await once(server, 'exit');
  });
  const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/)!;
  for (const name of ['', 'page.js', 'page.css', 'icon.svg'])
    expect((await fetch(url + name)).status).toBe(200);
  const reply = await fetch(`${url}call/inspectImage`, {
    method: 'POST',
    body: JSON.stringify({ image: { bundled: 'studio' } }),
  });
  expect(await reply.json()).toMatchObject({ value: { loadable: true } });
}, 600_000);
