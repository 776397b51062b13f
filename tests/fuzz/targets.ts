import { deepStrictEqual, ok } from 'node:assert';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeText } from '../../core/files/text';
import { decodeWav } from '../../core/files/wav';
import { describeContent, formatBackup, mapFlash, parseBackup, parseImage } from '../../core/firmware/backup';
import { inspectImage, toFlash } from '../../core/firmware/image';
import { formatIntelHex, parseIntelHex } from '../../core/firmware/intel-hex';
import { withSettings } from '../../core/firmware/settings-block';
import { NO_FILTER } from '../../core/log/packets';
import { headerLine } from '../../core/log/recording-format';
import { readRun } from '../../core/per/run-file';
import { usualConfig } from '../../core/radio/presets';
import { REPORT_FORMATS, runReport } from '../../core/report/run-report';
import { parseScenario } from '../../core/scenario/scenario';
import { exportSettings, FORMAT_IDS } from '../../core/settings/export/export';
import { exportTemplate, splitTemplate } from '../../core/settings/export/template';
import { importSettings } from '../../core/settings/import/import';
import { toSettings } from '../../core/settings/settings';
import { analyse } from '../../core/signals/analysis';
import { exampleSignal } from '../../core/signals/example';
import { readSignal, writeSignal } from '../../core/signals/formats/formats';
import { trim } from '../../core/signals/raw-signal';
import { ReportParser } from '../../main/boards/smartrf04/reports';
import { exportLog } from '../../main/log/export';
import { Recording } from '../../main/log/recording';
import { RequestParser } from '../../main/usbip/requests';
import {
  binaryField,
  hexRecord,
  jsonLineValue,
  jsonValue,
  soundRecord,
  textual,
  yamlValue,
} from './mutations';
import { EVERY_STEP, file, reportStream, settingsFiles, TEMPLATES, USBIP, wavFiles } from './seeds';
import { CODE_TOKENS, SOURCE_FLOODS, sourceFiles } from './source-seeds';
import type { Flood, Target } from './target';

const CONFIG = usualConfig('CC1101');
const END = hexRecord(1, 0, []);
const JSON_TOKENS = [...'{}[],:"\\', 'null'];
const YAML_TOKENS = [
  ...'{}[],:"\'|>?#\t',
  '- ',
  '&a ',
  '*a ',
  '<<: ',
  '!!binary ',
  '!!set ',
  '!!omap ',
  '\n---\n',
];
const C_TOKENS = [
  ...'{}[](),;:#"\'\\\n-~=<>',
  '/*',
  '//',
  '<<',
  '\n#if A\n',
  '\n#else\n',
  '\n#define A A\n',
  'PATABLE',
];

const isByte = (value: number): boolean => value === (value & 0xff);
const latin1 = (bytes: Buffer): string => bytes.toString('latin1');

const jsonFloods = (head: string): Flood[] => [
  [head, '['],
  [`${head}[`, '{},', '{}]}'],
  [`${head}[`, '0,', '0]}'],
  [`${head}{`, (index) => `"${index}":[],`, '"a":0}}'],
  [`${head}"`, 'x', '"}'],
];

const yamlFloods = (key: string): Flood[] => [
  [`${key}: `, '['],
  [`${key}:\n`, '- '],
  [`${key}:\n`, '---\n'],
  [`${key}:\n`, '- {}\n'],
  [`${key}:\n`, (index) => ` k${index}: 0\n`],
  [`${key}:\n`, ' a: ]\n'],
  [`${key}:\n a: &a [0]\n b: [`, '*a,', ']'],
  [`${key}:\n k0: &k0 [0]\n`, (index) => ` k${index + 1}: &k${index + 1} [*k${index}, *k${index}]\n`],
  [`${key}:\n`, (index) => `- &k${index} 0\n- *k${index}\n`],
];

/** A stream means the same however it is cut into chunks. */
function sameInChunks(input: Buffer, parser: () => { push(chunk: Uint8Array): unknown[] }): void {
  const read = (size: number): unknown[] => {
    const reader = parser();
    const messages = [];
    for (let at = 0; at < input.length; at += size) {
      // Only the start is compared, as the app keeps no more than a few either.
      for (const message of reader.push(input.subarray(at, at + size)))
        if (messages.length < 100) messages.push(message);
    }
    return messages;
  };
  deepStrictEqual(read(input.length < 1000 ? 7 : 4099), read(0x10000));
}

function withFile(input: Buffer, use: (path: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), 'rf04-fuzz-'));
  try {
    writeFileSync(join(folder, 'input'), input);
    use(join(folder, 'input'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function importAndExport(input: Buffer): void {
  const sets = importSettings(input);
  for (const { config, name } of sets) {
    deepStrictEqual(
      [config.registers.length, config.paTable.length],
      [CONFIG.registers.length, CONFIG.paTable.length],
    );
    ok([...config.registers, ...config.paTable].every(isByte));
    ok(Number.isFinite(toSettings({ config, name }).rf.carrierFrequencyHz));
  }
  const formats = FORMAT_IDS.filter((id) => id !== 'template');
  ok(exportSettings(sets[0], formats[input.length % formats.length]).text);
}

function useSignal(input: Buffer, name: string): void {
  const signal = readSignal(input, name);
  ok(analyse(signal).frames.every(({ bits }) => /^[01]+$/.test(bits)));
  deepStrictEqual(
    readSignal(Buffer.from(writeSignal(signal, 'json').content), 'a.json').lengthsUs,
    signal.lengthsUs,
  );
}

const signalFiles = (): Buffer[] =>
  [
    ...(['sub', 'ook', 'esphome', 'json'] as const).map(
      (format) => writeSignal(trim(exampleSignal(), 0, 45_000), format).content,
    ),
    'Filetype: Flipper SubGhz Key File\nProtocol: Princeton\nBit: 24\nKey: 00 00 00 00 00 57 30 C3\nTE: 350\n',
    'Filetype: Flipper SubGhz Key File\nProtocol: BinRAW\nTE: 100\nBit_RAW: 10\nData_RAW: 03 4E\n',
    'MS;P1=339;P2=-10857;P3=-1060;P4=1048;P5=-355;D=12131313451313;CP=1;SP=2;R=38;',
  ].map((content) => Buffer.from(content));

export const TARGETS: Record<string, Target> = {
  hex: {
    seeds: () =>
      ['joystick', 'link', 'bootloader'].map((name) => file(`resources/firmware/images/${name}.hex`)),
    mutations: [soundRecord, soundRecord, ...textual(':', '\r', '\x1a', END)],
    floods: [
      ['', '\n', END],
      ['', '\r', END],
      [':', '00'],
      ['', `${hexRecord(0, 0, [])}\n`, END],
      [
        '',
        (index) => `${hexRecord(4, 0, [index >> 8, index & 0xff])}\n${hexRecord(0, 0, Array(255).fill(0))}\n`,
        END,
      ],
    ],
    run(input) {
      const memory = parseImage(decodeText(input));
      const { loadable, bytes } = inspectImage(memory);
      ok(bytes === memory.size && toFlash(memory).length > 0);
      if (!loadable) return;
      deepStrictEqual(parseIntelHex(formatIntelHex(memory)), memory);
      ok([...withSettings(memory, CONFIG).values()].every(isByte));
    },
  },
  settings: {
    seeds: settingsFiles,
    mutations: [
      jsonValue,
      binaryField,
      ...textual(...C_TOKENS),
      ...textual(...YAML_TOKENS, '</td>', '<tr>', '&#0;'),
    ],
    floods: [
      ...[
        ' ',
        '\n',
        '(',
        '{',
        '/*',
        '"',
        'a',
        '0',
        '0x21, ',
        '00 ',
        '#if A\n',
        '<a>',
        '<',
        'FREQ2 = 1\n',
      ].map((piece): Flood => ['', piece]),
      ['#define FREQ2 ', '-', '1'],
      ['#define A0 1\n', (index) => `#define A${index + 1} (A${index} | A${index})\n`, '#define FREQ2 A60'],
      ['', (index) => `#ifdef A${index}\n#define FREQ2 1\n#else\n#define FREQ2 2\n#endif\n`],
      ['', (index) => `void f${index}() { put(FREQ2, 1); }\n`],
      ['Custom_preset_data:', ' 0D 10'],
      ['', '12:00:01.250 -> Reg FREQ2 (D) = 21\n'],
      ['', '[D][a]'],
      ['', 'W0F21 '],
      ['', "register => ['0D21'],\n"],
      ['', '```\nFREQ2 1\n'],
      ['I read ', '29 2E '],
      ['Register,Value\n', 'FREQ2,0x10\n'],
      ...jsonFloods('{"chip":"CC1101","registers":'),
      ...jsonFloods('{"chip":"CC1101","registers":{},"paTable":'),
      ...yamlFloods('cc1101'),
    ],
    run: importAndExport,
  },
  source: {
    seeds: sourceFiles,
    mutations: [...textual(...C_TOKENS), ...textual(...CODE_TOKENS)],
    floods: SOURCE_FLOODS,
    run: importAndExport,
  },
  template: {
    seeds: () => TEMPLATES.map((text) => Buffer.from(text)),
    mutations: textual('@', '@<<@', '@>>@', '@RD@', '@PATABLE@', '\n', '$&'),
    floods: ['@', '@<<@', '@RD@@<<@', '@PATABLE@', '\n'].map((piece) => ['@RN@', piece, '@VH@']),
    run: (input) => ok(exportTemplate(CONFIG, splitTemplate(decodeText(input))).text),
  },
  scenario: {
    seeds: () => [file('docs/examples/stand-alone-per.yaml'), Buffer.from(EVERY_STEP)],
    mutations: [yamlValue, yamlValue, ...textual(...YAML_TOKENS)],
    floods: [
      ...yamlFloods('boards'),
      ['boards: { a: }\nair:\n links: [', '{},', ']'],
      ['boards: { a: }\nsteps:\n', '- wait: 1s\n'],
      ['boards: { a: }\nsteps:\n- wait: ', '1', 'x'],
    ],
    run(input) {
      const { boards, steps } = parseScenario(decodeText(input));
      ok(steps.every(({ board }) => board === undefined || Object.hasOwn(boards, board)));
      JSON.stringify(
        [boards, steps],
        (_, value) => (ok(typeof value !== 'number' || Number.isFinite(value)), value),
      );
    },
  },
  backup: {
    seeds: () => [file('tests/samples/backup-v1.rf04backup')],
    mutations: [jsonValue, jsonValue, soundRecord, ...textual(...JSON_TOKENS)],
    floods: jsonFloods('{"format":"rf04-backup","version":1,"flash":'),
    run(input) {
      const backup = parseBackup(decodeText(input));
      ok(describeContent({ ...backup, ...mapFlash(backup.flash) }));
      deepStrictEqual(parseBackup(formatBackup(backup)), backup);
    },
  },
  run: {
    seeds() {
      const run = JSON.parse(latin1(file('tests/samples/run-v1.json')));
      const onePercent = { pathLossDb: 100, levelDbm: -100, datasheetDbm: -104 };
      return [{ variable: null }, { variable: 'pathLoss', onePercent }].map((kind) =>
        Buffer.from(JSON.stringify({ ...run, ...kind })),
      );
    },
    mutations: [jsonValue, jsonValue, jsonValue, ...textual(...JSON_TOKENS)],
    floods: [
      ...jsonFloods('{"format":"rf04-run","version":1,"points":'),
      ...['timeline', 'diagnosis'].map((key): Flood => [
        `{"format":"rf04-run","version":1,"points":[{"result":{"${key}":[`,
        '{},',
        '{}]}}]}',
      ]),
      ['{"format":"rf04-run","version":1,"settings":{"paTable":[', '{},', '{}]}}'],
    ],
    run(input) {
      const run = readRun(decodeText(input));
      for (const format of REPORT_FORMATS) ok(runReport(run, format));
    },
  },
  recording: {
    seeds: () => [file('tests/samples/recording-v1.rf04log')],
    mutations: [jsonLineValue, jsonLineValue, ...textual(...JSON_TOKENS, '\n')],
    floods: ['\n', '[', '[]\n', (index: number) => `[0,"${index}",0,"tx","00"]\n`].map((piece) => [
      headerLine(0),
      piece,
    ]),
    run: (input) =>
      withFile(input, (path) => {
        const recording = Recording.open(path);
        try {
          const format = (['csv', 'pcapng', 'rf04log'] as const)[input.length % 3];
          ok([...exportLog(recording, NO_FILTER, format)][0].length > 0);
        } finally {
          recording.close();
        }
      }),
  },
  signal: {
    seeds: signalFiles,
    mutations: [
      jsonValue,
      ...textual(';', '-', ',', '\n', 'RAW_Data: ', 'MU;', 'SC;R=99;', 'code: [', '9999999999'),
    ],
    floods: [
      ['RAW_Data:', ' 100 -100'],
      ['', 'RAW_Data: 1\n'],
      [';pulse data\n', '1 1\n'],
      ['Received Raw: ', '1, -1, '],
      ['', 'Received Raw:\n'],
      ['', 'code: '],
      ['', 'SC;R=99;SR;R=99;P0=1;P1=-1;D=01;\n'],
      ['MU;P0=1;P1=-1;D=', '01'],
      ['SC;R=99;SR;R=99;P0=1;D=', '0'],
      ...[' ', '\n', '-', 'MU;', '1'].map((piece): Flood => ['', piece]),
    ],
    run: (input) => useSignal(input, 'input.txt'),
  },
  iq: {
    seeds: () => [Buffer.from(writeSignal(trim(exampleSignal(), 0, 5000), 'cu8', '50k').content)],
    mutations: [binaryField],
    floods: ['\xff\x00', '\xff\xff\x80\x80', `${'\xff'.repeat(24)}${'\x80'.repeat(24)}`].map(
      (piece): Flood => ['', piece],
    ),
    run: (input) => useSignal(input, 'input_50k.cu8'),
  },
  wav: {
    seeds: wavFiles,
    mutations: [binaryField],
    floods: [
      ['RIFF\0\0\0\0WAVE', 'data\0\0\0\0'],
      [`${latin1(wavFiles()[1].subarray(0, 40))}\xff\xff\xff\xff`, '\xff'],
    ],
    run(input) {
      const { sampleRate, samples } = decodeWav(input);
      // Mixing many channels may round just past full scale.
      ok(sampleRate > 0 && samples.every((sample) => Math.abs(sample) < 1.01));
    },
  },
  usbip: {
    seeds: () => [USBIP.list, Buffer.concat([USBIP.attach, USBIP.readDescriptor, USBIP.write, USBIP.unlink])],
    mutations: [binaryField],
    floods: [latin1(USBIP.write), latin1(USBIP.unlink), '\xff'].map((piece) => [latin1(USBIP.attach), piece]),
    run: (input) => sameInChunks(input, () => new RequestParser()),
  },
  reports: {
    seeds: () => [reportStream()],
    mutations: [binaryField],
    floods: ['\0', '\x03\0\0', '\x02\xff\xff', '\x03\xff\xff', '\x02\xff\x01'].map((piece) => ['', piece]),
    run: (input) => sameInChunks(input, () => new ReportParser()),
  },
};
