import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli';

const ROOT = join(__dirname, '../..');

/** Stands in for fpm, which electron-builder would download. It keeps the arguments, and the temporary files that they name. */
const FPM = `#!/bin/sh
cd "$(dirname "$0")"
for word; do
  echo "$word" >> arguments
  case $word in *.desktop) cp "\${word%=*}" desktop ;; esac
  case $before in --after-*) cp "$word" "\${before#--}" ;; --package) : > "$word" ;; esac
  before=$word
done
`;

test('the deb installs to a path without a space, and keeps the name that is shown', () => {
  const file = scratch();
  chmodSync(file('fpm', FPM), 0o755);
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/package.ts', 'deb', '--inspectable'], {
    cwd: ROOT,
    env: { ...process.env, CUSTOM_FPM_PATH: file('fpm') },
  });
  const read = (name: string) => readFileSync(file(name), 'utf8');
  expect(read('arguments')).toMatch(/^--name\nrf04-studio$[^]*=\/opt\/rf04-studio$/m);
  expect(read('desktop')).toContain('\nName=RF04 Studio\nExec=/opt/rf04-studio/rf04-studio %F\n');
  const profile = readFileSync(join(ROOT, 'release/linux-unpacked/resources/apparmor-profile'), 'utf8');
  for (const text of [
    read('after-install'),
    read('after-remove'),
    profile,
    readFileSync(join(ROOT, 'resources/linux/rf04'), 'utf8'),
  ])
    expect([...new Set(text.match(/\/opt\/[^/'"]+/g))]).toEqual(['/opt/rf04-studio']);
});
