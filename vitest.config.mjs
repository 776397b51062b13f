import { defineConfig } from 'vitest/config';
import { plainExports } from './tests/support/plain-exports.mjs';

/** Each of these replaces a module, and so cannot share its modules with other files. */
const MOCKING = ['main/storage/writer.test.ts'];

const project = (name, options) => ({
  plugins: [plainExports],
  test: {
    name,
    // The limits only catch a hang: no test depends on how fast the machine is.
    testTimeout: 120_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 30_000 } },
    // Files share a process, so that the emulator is loaded and optimised once.
    isolate: false,
    ...options,
  },
});

export default defineConfig({
  test: {
    // The default leaves one core free, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      project('unit', {
        include: ['{core,emulator,main,renderer,tests}/**/*.test.ts'],
        exclude: ['tests/e2e/**', 'tests/conformance/**', ...MOCKING],
        globalSetup: 'tests/support/setup-build.ts',
        setupFiles: 'tests/support/setup-seed.ts',
        // Node reads these certificates at every start, which takes longer than a short command. No test here uses TLS.
        env: { NODE_EXTRA_CA_CERTS: '', RF04_WARM: '1' },
      }),
      project('unit-mocking', {
        include: MOCKING,
        isolate: true,
        // So that a test can stand in for the file system beneath it.
        server: { deps: { inline: ['stubborn-fs'] } },
      }),
      project('reference', {
        include: ['tests/conformance/*.test.ts'],
        globalSetup: 'tests/support/setup-build.ts',
      }),
      project('e2e', {
        include: ['tests/e2e/*.test.ts'],
        globalSetup: ['tests/support/setup-build.ts', 'tests/e2e/setup-package.ts'],
        fileParallelism: false,
      }),
    ],
  },
});
