import { expect, test } from 'vitest';
import { rf04, scratch } from '../support/cli';

test.each(['CC1101', 'CC2550'])(
  'a starter project for the %s builds and passes from an empty folder',
  async (chip) => {
    const file = scratch();
    const folder = file('my radio');
    expect((await rf04('firmware', 'new', folder, '--chip', chip)).status).toBe(0);
    const built = await rf04('firmware', 'build', folder, '--json');
    expect([built.stderr, built.json()]).toMatchObject(['', { loadable: true }]);
    expect((await rf04('run', file('my radio/test.yaml'), '--json')).json()).toMatchObject({ ok: true });

    file('my radio/src/more.c', 'int broken = ;\n');
    const failed = await rf04('firmware', 'build', folder);
    expect([failed.status, failed.stderr]).toEqual([1, expect.stringMatching(/more\.c:1/)]);
  },
);
