/** A run's settings and conditions in words, for the window and the reports alike. */
import type { Flaws } from '../emulation/air';
import type { AirInTest, BoardConditions, InterfererConditions } from '../per/conditions';
import type { Run } from '../per/runs';
import { DEFAULT_CRYSTAL_HZ } from '../radio/config';
import { CALIBRATED_FIELDS, FIELDS } from '../radio/registers';
import type { Settings } from '../settings/settings';
import { formatCount, formatDbm, formatHz, hex, hexBytes, trimmed } from '../units/format';

/** What a test depends on. The window also makes one of what is set up now. */
export type Setup = Pick<
  Run,
  'variable' | 'packets' | 'length' | 'settings' | 'receiverSettings' | 'conditions'
>;
export type Facts = Record<string, string>;

export const FLAW_NAMES = {
  errata: 'Silicon errata',
  randomRam: 'Random RAM at power-on',
  usbDelays: 'Slow USB registers',
  floatingPins: 'Floating pins',
  noModule: 'No radio module',
} as const;
const INTERFERERS = { same: 'modulated interferer', carrier: 'carrier', noise: 'interferer' };
const SOURCES = { boards: 'what each radio held', menus: "the boards' own menus" };

const signed = (text: string): string => (text.startsWith('-') ? text : `+${text}`);

export function flawsText(board: string, flaws: Flaws): string[] {
  const { crystalErrorPpm, oscillatorErrorPpm } = flaws;
  return [
    ...(crystalErrorPpm ? [`crystal ${signed(trimmed(crystalErrorPpm, 2))} ppm`] : []),
    ...(oscillatorErrorPpm ? [`MCU clock ${signed(trimmed(oscillatorErrorPpm, 2))} ppm`] : []),
    ...Object.entries(FLAW_NAMES).flatMap(([flaw, name]) =>
      flaws[flaw as keyof Flaws] ? name[0].toLowerCase() + name.slice(1) : [],
    ),
  ].map((text) => `${board}: ${text}`);
}

function interfererText({ kind, frequencyHz, offsetHz, levelDbm }: InterfererConditions): string {
  const place = kind === 'noise' ? formatHz(frequencyHz) : signed(formatHz(offsetHz));
  return `${INTERFERERS[kind]} at ${place}, ${levelDbm === null ? 'level swept' : formatDbm(levelDbm)}`;
}

export function impairmentsOf(air: Partial<AirInTest>, boards: (BoardConditions | null)[]): string[] {
  const { noiseDb, offsetHz, interferers = [] } = air;
  return [
    ...(noiseDb ? [`noise +${trimmed(noiseDb, 1)} dB`] : []),
    ...(offsetHz ? [`sender's carrier ${signed(formatHz(offsetHz))}`] : []),
    ...interferers.map(interfererText),
    ...boards.flatMap((board) => (board?.flaws ? flawsText(board.board, board.flaws) : [])),
  ];
}

function boardText(end: BoardConditions | null): string {
  if (!end) return 'not on this computer';
  const { board, chip, firmware, emulated, correctedPpm } = end;
  const correction = correctedPpm ? `, corrected for ${correctedPpm} ppm` : '';
  return `${board}, ${emulated ? 'emulated' : 'real'} ${chip ?? 'radio'}, ${firmware}${correction}`;
}

/** With no more digits than tell one setting from the next. */
export function settingsText({ chip, crystalHz, rf }: Pick<Settings, 'chip' | 'crystalHz' | 'rf'>): string {
  return [
    chip,
    `${trimmed(rf.carrierFrequencyHz / 1e6, 3)} MHz`,
    `${Number((rf.symbolRateBaud / 1e3).toPrecision(3))} kBaud ${rf.modulation ?? 'reserved modulation'}`,
    rf.deviationHz && `±${Number((rf.deviationHz / 1e3).toPrecision(3))} kHz`,
    rf.rxBandwidthHz && `${Math.round(rf.rxBandwidthHz / 1e3)} kHz filter`,
    rf.powerDbm !== null && formatDbm(rf.powerDbm),
    crystalHz && crystalHz !== DEFAULT_CRYSTAL_HZ && `${formatHz(crystalHz)} crystal`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** What a user chooses. */
export function factsOf({ variable, packets, length, settings, receiverSettings, conditions }: Setup): Facts {
  const facts: Facts = {};
  if (conditions) {
    facts.Sender = boardText(conditions.sender);
    facts.Receiver = boardText(conditions.receiver);
    if (conditions.settingsFrom !== 'given') facts['Settings from'] = SOURCES[conditions.settingsFrom];
  }
  facts.Settings = settingsText(settings);
  if (receiverSettings) facts["Receiver's settings"] = settingsText(receiverSettings);
  facts.Traffic = `${formatCount(packets)} packets${variable === 'length' ? '' : ` of ${length} bytes`}`;
  if (conditions?.pathLossDb !== undefined) {
    const { pathLossDb, sender, receiver } = conditions;
    facts['Path loss'] = pathLossDb === null ? 'swept' : `${trimmed(pathLossDb, 2)} dB`;
    facts.Impairments = impairmentsOf(conditions, [sender, receiver]).join('; ') || 'none';
  }
  return facts;
}

/** All that a report says of how the run came about. */
export function reportedFacts(run: Run): Facts {
  const { conditions } = run;
  if (!conditions) return { Conditions: 'not recorded by the release that made this run', ...factsOf(run) };
  const { startedAt, release, seed, changedMeanwhile } = conditions;
  return {
    ...(startedAt && { Started: startedAt }),
    Release: release,
    ...factsOf(run),
    ...(seed !== undefined && { Seed: String(seed) }),
    ...(changedMeanwhile && { Caution: 'the air or a board was changed while it ran' }),
  };
}

/** Without what calibration rewrites. */
export function registerFacts({ registers, paTable }: Settings, prefix = ''): Facts {
  const calibrated = CALIBRATED_FIELDS.map((name) => FIELDS[name]);
  const chosen = Object.entries(registers).map(([name, value]) => [
    prefix + name,
    hex(calibrated.reduce((bits, { register, mask }) => (register === name ? bits & ~mask : bits), value)),
  ]);
  return { ...Object.fromEntries(chosen), [`${prefix}PATABLE`]: hexBytes(paTable) };
}

export type Change = [name: string, before: string, after: string];

export function changesIn(before: Facts, after: Facts): Change[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((name) => before[name] !== after[name])
    .map((name) => [name, before[name] ?? '–', after[name] ?? '–']);
}

/** Of the facts, and then of the registers. Conditions that only one of the two has are passed over. */
export function changesBetween(before: Setup, after: Setup): { facts: Change[]; registers: Change[] } {
  const hidden = before.conditions && after.conditions ? {} : { conditions: undefined };
  const hasTwoEnds = before.receiverSettings ?? after.receiverSettings;
  const registersOf = ({ settings, receiverSettings = settings }: Setup): Facts => ({
    ...registerFacts(settings),
    ...(hasTwoEnds && registerFacts(receiverSettings, "Receiver's ")),
  });
  return {
    facts: changesIn(factsOf({ ...before, ...hidden }), factsOf({ ...after, ...hidden })),
    registers: changesIn(registersOf(before), registersOf(after)),
  };
}
