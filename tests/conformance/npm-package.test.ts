import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/cli';
import { SLOW } from '../support/slow';

const ROOT = join(__dirname, '../..');
const UNTRACKED = ['.git', 'node_modules', 'dist', 'release', 'test-results'];

// An install from git fetches every development tool too, which takes minutes.
const SOURCES = SLOW ? ['its tarball', 'a git URL'] : ['its tarball'];

test.each(SOURCES)(
  'rf04 works from %s, outside the checkout and without Electron',
  async (source) => {
    const file = scratch();
    // Under `npm run`, these would point the inner npm back at the checkout.
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(local_)?prefix$/.test(name),
    );
    const env = { ...Object.fromEntries(inherited), RF04_DATA_DIR: file('data') };
    const run = (cwd: string, program: string, ...args: string[]) =>
      execFileSync(program, args, { cwd: file(cwd), env, encoding: 'utf8', stdio: 'pipe' });

    const pack = () => {
      // Packing builds anew, which must not disturb the dist/ that other tests are running.
      cpSync(ROOT, file('source'), {
        recursive: true,
        filter: (path) => !UNTRACKED.includes(relative(ROOT, path)),
      });
      symlinkSync(join(ROOT, 'node_modules'), file('source/node_modules'));
      return file(run('source', 'npm', 'pack', '--silent', '--pack-destination', file('.')).trim());
    };
    const from = source === 'a git URL' ? ['--install-links', `git+file://${ROOT}`] : [pack()];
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
      ...from,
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
    file(
      'work/a.ino',
      '#include <RadioLib.h>\nCC1101 radio = new Module(10, 2, -1, 3);\nvoid setup() { radio.begin(868.3); }',
    );
    file(
      'work/a.py',
      'def init(spi):\n    spi.xfer2([0x0D, 0x21])\n    spi.xfer2([0x0E, 0x65])\n    spi.xfer2([0x0F, 0x6A])\n',
    );
    for (const name of ['a.ino', 'a.py']) expect(rf04('decode', name)).toMatch(/868\.299866 MHz/);
    const arduino = { boards: { a: { board: 'arduino', firmware: 'bridge' } }, steps: [{ wait: '1s' }] };
    expect(JSON.parse(rf04('run', file('work/a.yaml', JSON.stringify(arduino)), '--json'))).toMatchObject({
      ok: true,
    });
    const signal = join(ROOT, 'tests/samples/signal-v1.json');
    rf04('replay', signal, '--emulate', '-o', 'heard.json');
    const [played, heard] = [signal, 'heard.json'].map(
      (path) => JSON.parse(rf04('signal', 'inspect', path, '--json')).pulses,
    );
    expect(heard).toBe(played);
    rf04('firmware', 'new', 'radio');
    rf04('firmware', 'build', 'radio');
    expect(JSON.parse(rf04('run', 'radio/test.yaml', '--json'))).toMatchObject({ ok: true });

    const server = spawn(program, ['serve'], { cwd: file('work'), env });
    onTestFinished(async () => {
      if (server.kill()) await once(server, 'exit');
    });
    const [url] = String(await once(server.stdout, 'data')).match(/http:\S+/)!;
    for (const name of ['', 'page.js', 'page.css', 'icon.svg', 'manual.js'])
      expect((await fetch(url + name)).status).toBe(200);
    const reply = await fetch(`${url}call/inspectImage`, {
      method: 'POST',
      body: JSON.stringify({ image: { bundled: 'studio' } }),
    });
    expect(await reply.json()).toMatchObject({ value: { loadable: true } });
  },
  600_000,
);
