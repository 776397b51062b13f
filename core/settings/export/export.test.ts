import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { resetConfig, setFields } from '../../radio/config';
import { calculate } from '../../radio/parameters';
import { exportFileName, exportSettings, FORMAT_IDS, type FormatId, parseFormat } from './export';
import { splitTemplate } from './template';

const config = setFields(resetConfig('CC1101', 27e6), {
  CHAN: 0x11,
  'FREQ[21:16]': 0x21,
  CHANBW_E: 3,
  DRATE_E: 8,
});
const textOf = (format: FormatId, name = 'Shed'): string => exportSettings({ name, config }, format).text;
const byTemplate = (text: string): string =>
  exportSettings({ name: '', config }, 'template', splitTemplate(text)).text;

test('formats are found by name or alias, and the refusal lists them', () => {
  expect(['C', '.h', 'Studio 7', 'yaml'].map(parseFormat)).toEqual(['struct', 'defines', 'xml', 'esphome']);
  expect(FORMAT_IDS.map(parseFormat)).toEqual(FORMAT_IDS);
  expect(() => parseFormat('pdf')).toThrow(
    expect.objectContaining({ remedy: expect.stringMatching(/json, xml/) }),
  );
});

test.each(['defines', 'struct', 'calls', 'pairs', 'flipper', 'esphome'] as const)(
  '%s starts with what registers cannot say',
  (format) => {
    expect(textOf(format)).toMatch(
      /^(\/\/|#) Name = Shed\n\1 Product = CC1101\n\1 X-tal frequency = 27 MHz\n/,
    );
  },
);

test('the struct has 35 members, and other changed registers follow in a table', () => {
  const { text, notes } = exportSettings(
    { name: '', config: setFields(config, { 'SYNC[7:0]': 0x42 }) },
    'struct',
  );
  const members = [...text.matchAll(/^ +0x\w\w, \/\/ (\w+)/gm)].map(([, name]) => name);
  expect([members.length, members[0], members.at(-1)]).toEqual([35, 'FSCTRL1', 'PKTLEN']);
  expect(text).toContain('{0x05, 0x42}, // SYNC0');
  expect(notes).toEqual([expect.stringContaining('SYNC0')]);
});

test('XML has sorted registers in lower-case hex, and a name stays text', () => {
  const text = textOf('xml', '</Description>&é').replace(/>\s+</g, '><');
  expect(text).toContain('<Description>&#60;/Description&#62;&#38;&#233;</Description>');
  expect(text).toContain('<registersettings><Register><Name>ADDR</Name>');
  expect(text).toContain('<Name>MDMCFG4</Name><Value>0xc8</Value>');
  expect(text).toContain('name="Xtal frequency">27.000000<');
});

test.each([
  ['=1+1', "'=1+1"],
  ['\t@SUM(A1)', "'@SUM(A1)"],
  ['a;-1', "a;'-1"],
  ['a,"b"', '"a,""b"""'],
])('CSV keeps the name %j from being a formula or two cells', (name, cell) => {
  expect(textOf('csv', name).split('\n')[0]).toBe(`Name,,${cell}`);
});

test('Flipper data has no address 0 before its end mark, then eight power bytes', () => {
  const lines = textOf('flipper', 'a\nCustom_preset_data: 00').split('\n');
  const data = lines.filter((line) => line.startsWith('Custom_preset_data:'));
  const bytes = data[0].split(' ').slice(1);
  expect(data).toHaveLength(1);
  expect(bytes.slice(-10).join(' ')).toBe('00 00 C6 00 00 00 00 00 00 00');
  expect(bytes.slice(0, -10).filter((_, index) => index % 2 === 0)).not.toContain('00');
});

test('ESPHome gets parameters in its own units, and a note of what is lost', () => {
  const gfsk = calculate('CC1101', {
    frequencyHz: 868.3e6,
    rateBaud: 19_200,
    modulation: 'GFSK',
    powerDbm: 10,
  });
  const { text, notes } = exportSettings(
    { name: 'a\nb: c', config: setFields(gfsk, { NUM_PREAMBLE: 4, FEC_EN: 1 }) },
    'esphome',
  );
  const { cc1101, ...rest } = parse(text);
  expect(rest).toEqual({});
  expect(cc1101).toMatchObject({ modulation_type: 'GFSK', num_preamble: 4, output_power: 10, sync1: 0xd3 });
  expect(Number(cc1101.frequency.replace(/MHz$/, ''))).toBeCloseTo(868.3, 3);
  expect(cc1101.symbol_rate).toBeCloseTo(19_200, -2);
  expect(notes.join()).toContain('MDMCFG1');
});

test('a template pads at its marks', () => {
  const text = byTemplate('put(@RN@,@<<@ 0x@VH@); // 0x@AH@');
  // The longest names, such as PKTCTRL1, have eight letters.
  expect(text).toContain('put(FREQ2,    0x21); // 0x000D\n');
  expect(text).toContain('put(MDMCFG4,  0xC8); // 0x0010\n');
});

test('a template file has a header, repeated lines and a footer', () => {
  const text = byTemplate('me@home @CHIPID@\n@rn@\n  @VD@ @VB@ @ah@\nend @PATABLE@\n');
  expect(text).toMatch(/^me@home CC1101\niocfg2\n {2}41 00101001 0000\niocfg1\n/);
  expect(text).toMatch(/ 002e\nend 0xC6(, 0x00){7}\n$/);
});

test.each([
  ['@RN@ @constructor@', /"@constructor@" is unknown/],
  ['@XY@', /"@XY@" is unknown/],
  ['plain text', /nothing about a register/],
  ['@RN@'.repeat(5000), /longer than/],
  ['@Rd@'.repeat(4000), /more than 1 MB/],
])('template %# is refused', (text, message) => {
  expect(() => byTemplate(text)).toThrow(message);
});

test('a suggested file name is never a path', () => {
  expect(['../a.xml', ''].map((name) => exportFileName(name, 'defines'))).toEqual(['.._a.h', 'settings.h']);
});
