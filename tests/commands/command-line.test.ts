import { expect, test } from 'vitest';
import { formatIntelHex } from '../../core/firmware/intel-hex';
import { builtCommand, scratch } from '../support/cli';

// These are about the process itself.
const rf04 = (...args) => builtCommand({}, ...args);
import { application, RED_LED, standaloneRedLed } from '../support/images';

test('boards lists real boards without failing, and two emulated ones on request', async () => {
  const real = await rf04('boards', '--json');
  expect([real.status, Array.isArray(real.json())]).toEqual([0, true]);
  expect((await rf04('boards', '--emulate', '--json')).json()).toMatchObject([
    { id: 'A', emulated: true, chip: 'CC1101', firmware: { kind: 'studio' } },
    { id: 'B' },
  ]);
});

test('what calc prints can be written to a radio and read back', async () => {
  const calc = await rf04(
    'calc',
    '--chip',
    'cc2500',
    '--frequency',
    '2433 MHz',
    '--rate',
    '250k',
    '--modulation',
    'msk',
    '--power',
    '-10dBm',
    '--json',
  );
  const settings = calc.json();
  expect(settings).toMatchObject({
    chip: 'CC2500',
    crystalHz: 26e6,
    rf: { modulation: 'MSK', deviationHz: null, powerDbm: -10 },
    warnings: [],
  });
  expect(Object.keys(settings.registers)).toHaveLength(47);
  const written = await rf04('registers', 'write', scratch()('s.json', calc.stdout), '--emulate', '--json');
  expect(written.json()).toEqual(settings);
  expect((await rf04('registers', 'read', '--emulate', '--json')).json().registers).toMatchObject({
    FREQ2: 0x1e,
    SYNC1: 0xd3,
  });
});

test('firmware is inspected, loaded or refused by its content', async () => {
  const file = scratch();
  const [good, alone] = [
    file('a.hex', formatIntelHex(application(RED_LED))),
    file('b_bootloader.hex', formatIntelHex(standaloneRedLed())),
  ];
  const inspected = await rf04('firmware', 'inspect', alone, '--json');
  expect([inspected.status, inspected.json()]).toMatchObject([
    0,
    { kind: 'standalone', loadable: false, firstAddress: 0, lastAddress: 9, bytes: 10 },
  ]);
  expect((await rf04('firmware', 'load', good, '--emulate', '--json')).json()).toMatchObject({
    verified: true,
    firmware: { id: 0x1234 },
  });
  expect(await rf04('firmware', 'load', alone, '--emulate')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/stand-alone/),
  });
});

test('per prints its result also when --max-per fails it', async () => {
  const good = await rf04('per', '--emulate', '--max-per', '0', '--json');
  expect([good.status, good.json()]).toMatchObject([
    0,
    { sent: 100, received: 100, crcErrors: 0, lost: 0, per: 0 },
  ]);
  const bad = await rf04(
    'per',
    '--emulate',
    '--packets',
    '10',
    '--path-loss',
    '150',
    '--max-per',
    '1%',
    '--json',
  );
  expect([bad.status, bad.json()]).toMatchObject([1, { sent: 10, lost: 10, per: 1 }]);
});

test('run plays the example, and finds firmware beside the scenario', async () => {
  expect((await rf04('run', 'docs/examples/stand-alone-per.yaml')).status).toBe(0);
  const file = scratch();
  file('app.hex', formatIntelHex(application(RED_LED)));
  file('alone.hex', formatIntelHex(standaloneRedLed()));
  const scenario =
    'boards: {a: {firmware: app.hex}, b: {firmware: alone.hex}}\nsteps: [{board: a, expect: {leds: {red: false}}}]';
  const failed = await rf04('run', file('s.yaml', scenario), '--json');
  expect([failed.status, failed.json()]).toMatchObject([
    1,
    {
      ok: false,
      boards: {
        a: { leds: { red: true }, usb: { vendorId: 0x11a0 } },
        b: { leds: { red: true }, usb: null },
      },
    },
  ]);
});

test.each([
  [['calc', '--frequency', '868.3'], /frequency "868.3" is ambiguous/],
  [['calc', '--modulation', 'QAM'], /modulation "QAM" is unknown/],
  [['per', '--emulate', '--length', '451'], /packet length "451".*1 to 450/],
  [['per', '--board', 'nowhere'], /no board "nowhere"/],
  [['firmware', 'inspect', 'missing.hex'], /missing.hex: There is no such file/],
  [['firmware', 'inspect', 'package.json'], /Line 1 is not an Intel HEX record/],
  [['registers', 'write', 'docs', '--emulate'], /This is a folder/],
  [['frobnicate'], /unknown command/],
])('%j is bad input', async (args, message) => {
  const { status, stdout, stderr } = await rf04(...args, '--json');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});
