import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { LoggedPacket } from '../../core/boards/board';
import { flashToHex } from '../../core/firmware/backup';
import { rf04, RF04, scratch } from '../support/cli';
import { factoryLikeFlash } from '../support/images';

/** Runs `line`, split at its spaces, on emulated boards. Paths go in `more`. */
async function emulated(line: string, ...more: string[]) {
  const { status, stdout, stderr } = await rf04(...line.split(' '), ...more, '--emulate', '--json');
  return { status, stderr, value: JSON.parse(stdout) };
}

/** Starts a command, and does `act` to it once it has printed `cue`. */
async function disturbed(args: string[], cue: RegExp, act: (child: ChildProcessWithoutNullStreams) => void) {
  const child = spawn(process.execPath, [RF04, ...args]);
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  let acted = false;
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (data) => {
      printed[name] += data;
      if (acted || !cue.test(printed[name])) return;
      acted = true;
      act(child);
    });
  }
  const [status] = await once(child, 'close');
  return { status, ...printed };
}

const payloads = (packets: LoggedPacket[], direction: string) =>
  packets.filter((packet) => packet.direction === direction).map(({ payload }) => payload);

const HEADER = '{"format":"rf04-recording","version":1,"startedMs":1700000000000}\n';
const RECORDING = `${HEADER}[1000000,"A",0,"tx","48656C6C6F"]
[1500000,"B",0,"rx","48656C6C6F",1,-70.5,4,0]
not a packet
[2000000,"B",0,"rx","3D312B31",0,-101,40,0]
[2500000,"B",0,"rx","DEAD`;

describe('packets', () => {
  test('tx numbers its packets, keeps its interval, and records what its partner heard', async () => {
    const path = scratch()('tx.rf04log');
    const { status, stderr, value } = await emulated(
      'tx --text Hé --sequence --count 3 --interval 250ms --power -10dBm --path-loss 70 --record',
      path,
    );
    const expected = ['000048C3A9', '000148C3A9', '000248C3A9'];
    expect([status, value]).toMatchObject([0, { emulated: true, sent: 3, partner: { received: 3 } }]);
    expect(stderr).toMatch(/emulated.*partner/);
    const { packets } = JSON.parse((await rf04('log', path, '--json')).stdout);
    for (const list of [value.packets, packets])
      expect([payloads(list, 'tx'), payloads(list, 'rx')]).toEqual([expected, expected]);
    expect(packets.map(({ board }: LoggedPacket) => board).join('')).toBe('ABABAB');
    expect(packets[4].seconds - packets[2].seconds).toBeCloseTo(0.25, 2);
    expect(Math.abs(packets[1].rssiDbm - (-10 - 70))).toBeLessThan(2);
  });

  test('packets beyond 255 bytes go both ways in infinite length mode', async () => {
    const sent = (await emulated('tx --random 450 --count 2 --field LENGTH_CONFIG=2')).value.packets;
    const [first, second] = payloads(sent, 'rx');
    expect([first.length / 2, first === second, payloads(sent, 'tx')]).toEqual([450, false, [first, second]]);
    const { packets } = (await emulated('rx --count 1 --length 300 --field LENGTH_CONFIG=2')).value;
    expect(packets).toMatchObject([{ crcOk: true, payload: expect.stringMatching(/^.{600}$/) }]);
  });

  test('rx ends by itself, and says why when nothing arrives', async () => {
    const good = await rf04('rx', '--emulate', '--field', 'ADR_CHK=1', '--field', 'DEVICE_ADDR=0x42');
    expect([good.status, good.stdout.match(/ok +42 48 65 .*\|BHello/g)?.length]).toEqual([0, 10]);
    expect(await emulated('rx --count 2 --path-loss 150')).toMatchObject({
      status: 1,
      value: { packets: [], received: 0, diagnosis: [expect.stringMatching(/too weak/)] },
    });
  });
});

describe('continuous modes', () => {
  test('carrier and rssi see the power less the path loss', async () => {
    const carrier = (await emulated('carrier --duration 100ms --power 10dBm --path-loss 80')).value;
    expect(carrier.seconds).toBe(0.1);
    expect(Math.abs(carrier.partnerRssiDbm - (10 - 80))).toBeLessThan(2);
    const rssi = (await emulated('rssi --duration 250ms --path-loss 85')).value;
    expect(rssi.readings).toMatchObject([{ seconds: 0.1 }, { seconds: 0.2 }, { seconds: 0.25 }]);
    expect(Math.abs(rssi.meanDbm - -85)).toBeLessThan(2);
  });

  test('scan finds the one busy channel', async () => {
    const { stdout } = await rf04(
      ...'scan --emulate --frequency 433MHz --spacing 250kHz --from 2 --to 7 --channel 6 --passes 2 --csv'.split(
        ' ',
      ),
    );
    const rows = stdout
      .trim()
      .split('\r\n')
      .slice(1)
      .map((line) => line.split(','));
    expect(rows.map(([channel]) => channel).join('')).toBe('234567');
    const busy = rows.filter((cells) => Number(cells[3]) > -80);
    expect(busy.map((cells) => [cells[0], Math.round(Number(cells[1]) / 1e4), ...cells.slice(5)])).toEqual([
      ['6', 434_50, '2', 'true'],
    ]);
  });
});

describe('PER', () => {
  test('other settings at the receiver are diagnosed, on screen and in the report', async () => {
    const file = scratch();
    const settings = file('rx.json', (await rf04('calc', '--field', 'WHITE_DATA=1', '--json')).stdout);
    const { status, stdout } = await rf04(
      ...'per --emulate --packets 10 --max-per 1% --receiver-settings'.split(' '),
      ...[settings, '-o', file('report.html')],
    );
    expect([status, stdout]).toEqual([1, expect.stringMatching(/PER +100 %[^]*receiver uses whitening/)]);
    expect(readFileSync(file('report.html'), 'utf8')).toMatch(/Emulated boards[^]*receiver uses whitening/);
  });

  test('--own-settings uses, and reports, the registers in the radios', async () => {
    const path = scratch()('run.json');
    const { value } = await emulated('per --own-settings --packets 3 --length 450 -o', path);
    expect(value).toMatchObject({ sent: 3, received: 3 });
    // The CC1101's values after reset: 800 MHz at 115 kBaud.
    expect(JSON.parse(readFileSync(path, 'utf8')).settings.registers).toMatchObject({
      FREQ2: 0x1e,
      MDMCFG3: 0x22,
    });
    expect(value.throughputBps).toBeGreaterThan(90e3);
    expect(value.throughputBps).toBeLessThan(115.1e3);
  });

  test.each(['master', 'slave'])('a stand-alone %s gets the result', async (role) => {
    expect(await emulated(`per --stand-alone ${role} --rate 250k --packets 200 --length 8`)).toMatchObject({
      status: 0,
      value: { sent: 200, received: 200, complete: true },
    });
  });

  test("a sweep over path loss puts the 1 % point near the datasheet's", async () => {
    const { status, stdout } = await rf04(
      ...'sweep path-loss --emulate --packets 50 --from 100dB --to 108dB --step 2dB'.split(' '),
    );
    // SWRS061I: -104 dBm at 868 MHz and 38.4 kBaud.
    const [, level] = /1 % PER at .* leaves (\S+) dBm. The datasheet gives -104 dBm/.exec(stdout)!;
    expect([status, stdout.match(/^\d+(?= +50 )/gm)]).toEqual([0, ['100', '102', '104', '106', '108']]);
    expect(Math.abs(Number(level) + 104)).toBeLessThan(2.5);
  });

  test('--max-per fails a sweep at its weak points, which is still saved', async () => {
    const path = scratch()('power.csv');
    const { status, stderr, value } = await emulated(
      'sweep power --from -30dBm --to 0 --step 10 --path-loss 92 --packets 5 --max-per 1% -o',
      path,
    );
    expect([status, value.complete, stderr]).toEqual([1, true, expect.stringContaining('at -30, -20 (')]);
    expect(readFileSync(path, 'utf8').match(/^-?\d+,\d+,\d+/gm)).toEqual([
      '-30,5,0',
      '-20,5,0',
      '-10,5,5',
      '0,5,5',
    ]);
  });
});

describe('the host engine', () => {
  const JOBS = [
    ['tx --count 3', { sent: 3, partner: { received: 3 } }],
    ['rx --count 3', { received: 3 }],
    ['carrier --duration 100ms', { seconds: 0.1, partnerRssiDbm: expect.closeTo(-60, -0.5) }],
    ['rssi --duration 100ms', { meanDbm: expect.closeTo(-60, -0.5) }],
    ['scan --to 2 --passes 2', { passes: 2, channels: { 1: { meanDbm: expect.closeTo(-60, -0.5) } } }],
    ['per --packets 20', { received: 20, hostEngine: { repeatedPackets: 0 } }],
    ['sweep length --from 10 --to 100 --step 90 --packets 5', { complete: true }],
  ] as const;
  const factory = () => scratch()('factory.hex', flashToHex(factoryLikeFlash()));

  test.each(JOBS)('%s takes it when told to, and by itself on factory firmware', async (line, wanted) => {
    const [told, unasked] = [
      await emulated(`${line} --engine host`),
      await emulated(`${line} --flash`, factory()),
    ];
    for (const { status, value, stderr } of [told, unasked]) {
      expect([status, value]).toMatchObject([0, wanted]);
      expect(stderr.match(/Board A is worked from this computer/g)).toHaveLength(1);
    }
    expect([told, unasked].map(({ stderr }) => stderr.includes('inferred'))).toEqual([false, true]);
  });

  test.each([
    ['per --engine firmware', 1, /no packet engine of its own/],
    ['per --stand-alone master', 1, /no panel.*Load the studio firmware/],
    ['per --rate 500k --length 100', 2, /more than 61 bytes.*up to about/],
    ['tx --rate 500k --random 100', 2, /100 bytes.*outgrow the FIFO.*up to about/],
  ])('on factory firmware, %s says what is lacking', async (line, status, message) => {
    expect(await rf04(...line.split(' '), '--emulate', '--flash', factory())).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});

describe.skipIf(process.platform === 'win32')('stopping', () => {
  test('Ctrl+C keeps the partial result, as one JSON value and in the recording', async () => {
    const path = scratch()('rx.rf04log');
    const { status, stdout } = await disturbed(
      ['rx', '--emulate', '--count', '1000000', '--json', '--record', path],
      /payload/,
      (child) => child.kill('SIGINT'),
    );
    const { packets, received, crcErrors } = JSON.parse(stdout);
    // The partner may have been cut off in mid-packet.
    const heard = received + crcErrors;
    const recorded = readFileSync(path, 'utf8').trim().split('\n').length - 1;
    expect([status, packets.length, recorded]).toEqual([1, heard, heard]);
    expect(crcErrors).toBeLessThanOrEqual(1);
  });

  test.each(['SIGTERM', 'SIGHUP'] as const)('%s ends a carrier in good order', async (signal) => {
    const { status, stdout } = await disturbed(
      ['carrier', '--emulate', '--duration', '24h', '--json'],
      /Transmitting/,
      (child) => child.kill(signal),
    );
    expect([status, JSON.parse(stdout).seconds < 86_400]).toEqual([0, true]);
  });

  test('a closed pipe ends an endless job quietly', async () => {
    const { status, stderr } = await disturbed(['tx', '--emulate', '--count', 'endless'], /Hello/, (child) =>
      child.stdout.destroy(),
    );
    expect([status, stderr.trim().split('\n')]).toEqual([0, [expect.stringMatching(/partner/)]]);
  });
});

describe('log', () => {
  test('filters and searches, passing over damaged lines', async () => {
    const path = scratch()('a.rf04log', RECORDING);
    const times = async (...filter: string[]) =>
      JSON.parse((await rf04('log', path, '--json', ...filter)).stdout).packets.map(
        ({ seconds }: LoggedPacket) => seconds,
      );
    expect(await times('--search', 'ell')).toEqual([1, 1.5]);
    expect(await times('--search', '6c 6f', '--board', 'B')).toEqual([1.5]);
    expect(await times('--only', 'rx', '--limit', '1')).toEqual([1.5]);
    expect(await rf04('log', path, '--only', 'bad')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /Payload\n +2.0000 +B +rx +4 +-101.0 +40 +BAD +3D 31 2B 31 +\|=1\+1\|\n$/,
      ),
      stderr: expect.stringMatching(/damaged.*2/),
    });
  });

  test('exports CSV that a spreadsheet will not run, and pcapng', async () => {
    const file = scratch();
    const path = file('a.rf04log', RECORDING);
    const { stdout } = await rf04('log', path, '--only', 'bad', '--to', 'csv');
    expect(stdout.split('\r\n').slice(1)).toEqual(["2,B,false,rx,4,-101,40,0,false,0x3D312B31,'=1+1", '']);
    const exported = await rf04('log', path, '-o', file('a.pcapng'), '--json');
    expect(exported.json()).toMatchObject({ format: 'pcapng', count: 3, damaged: 2 });
    const capture = readFileSync(file('a.pcapng'));
    const types = [];
    for (let at = 0; at < capture.length; at += capture.readUInt32LE(at + 4))
      types.push(capture.readUInt32LE(at));
    // A section, then each board's interface ahead of its enhanced packet blocks.
    expect(types).toEqual([0x0a0d0d0a, 1, 6, 1, 6, 6]);
  });

  test('no recording is overwritten, and a refused job leaves none', async () => {
    const file = scratch();
    const path = file('a.csv', RECORDING);
    expect(await rf04('tx', '--emulate', '--record', path)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/exists already/),
    });
    expect(await rf04('log', path, '-o', path)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/is a recording/),
    });
    expect(readFileSync(path, 'utf8')).toBe(RECORDING);
    const { status } = await rf04('rx', '--emulate', '--chip', 'CC1150', '--record', file('b.rf04log'));
    expect([status, existsSync(file('b.rf04log'))]).toEqual([2, false]);
  });
});

// Where a job is asked for, it is one that would run for days if the check came after it.
test.each([
  ['per --emulate --packets 4000000000 -o nowhere/a.csv', /cannot be written.*Check the folder/],
  ['sweep channel --emulate --packets 4000000000 -o a.pdf', /End it with .csv or .json or .html/],
  ['sweep path-loss', /Add --emulate/],
  ['sweep --emulate', /needs one of these first: power, /],
  ['sweep power --emulate --power 0', /--from and --to/],
  ['per --emulate --stand-alone master --packets 7', /Choose one of 100, 200/],
  ['per --emulate --own-settings --rate 250k', /cannot be used with/],
  ['tx --emulate --hex 0G', /"0G" is not bytes in hex/],
  ['tx --emulate --random 449 --sequence', /451 bytes/],
  ['rx --emulate --field LENGTH_CONFIG=2', /Add --length/],
  ['scan --emulate --from 9 --to 3', /Swap --from and --to/],
  ['log package.json', /not a recording/],
])('%s is bad input', async (line, message) => {
  const { status, stdout, stderr } = await rf04(...line.split(' '), '--json');
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});
