/** sigrok-cli has PulseView's own reader and decoders. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rf04, scratch } from '../support/cli';

test('sigrok reads a trace, and decodes the SPI traffic that the listing has', async () => {
  const file = scratch();
  for (const trace of ['a.sigrok.vcd', 'a.txt'])
    await rf04(
      'run',
      file(
        's.json',
        JSON.stringify({ boards: { a: { firmware: 'link', trace } }, steps: [{ wait: '10ms' }] }),
      ),
    );
  const decoders = ['-P', 'spi:clk=SCLK:mosi=SI:miso=SO:cs=CSn,cc1101', '-A', 'cc1101'];
  const decoded = execFileSync('sigrok-cli', ['-i', file('a.sigrok.vcd'), ...decoders], { encoding: 'utf8' });
  const [, written] = /Burst write (IOCFG2=.*)/.exec(readFileSync(file('a.txt'), 'utf8'));
  expect(decoded).toContain('Strobe SRES');
  expect(decoded).toContain(`IOCFG2 (00) = ${written.match(/(?<==0x)\w\w/g).join(' ')}`);
});
