/** What is set up now, in the form that a run records, and the way back to a run's. */
import type { BoardState } from '../../core/api/state';
import { type AirConditions, INTERFERER_BANDWIDTH_HZ, lossBetween } from '../../core/emulation/air';
import {
  airInTest,
  type AirInTest,
  type BoardConditions,
  boardConditions,
  type Conditions,
} from '../../core/per/conditions';
import type { Run } from '../../core/per/runs';
import { decodeRf } from '../../core/radio/rf';
import { unmodulated } from '../../core/reception/signal';
import { readSettingsJson } from '../../core/settings/settings-json';
import { send } from '../api/bridge';
import { stateNow } from '../api/queries';
import { pickedLink } from '../boards/link';
import { changeSettings, history } from '../settings/editor';

type End = BoardState | undefined;

/** Null unless both boards are emulated here. */
export function airBetween(air: AirConditions, sender: End, receiver: End): AirInTest | null {
  if (!sender?.builtIn || !receiver?.builtIn) return null;
  const { noiseDb, interferer: other } = air;
  const interferers = other ? [unmodulated(other.frequencyHz, other.powerDbm, other.bandwidthHz)] : [];
  const path = { pathLossDb: lossBetween(air, sender.id, receiver.id), noiseDb, offsetHz: 0, interferers };
  return airInTest(path, decodeRf(history.value.present.config).carrierFrequencyHz);
}

export function conditionsOf(
  air: AirConditions,
  sender: End,
  receiver: End,
  settingsFrom: Conditions['settingsFrom'],
): Conditions {
  const of = (board: End): BoardConditions | null =>
    board
      ? boardConditions({ ...board, ...(settingsFrom !== 'given' && { crystalErrorPpm: undefined }) })
      : null;
  return {
    release: '',
    sender: of(sender),
    receiver: of(receiver),
    settingsFrom,
    ...airBetween(air, sender, receiver),
  };
}

/** Changes the loss that is in force for a pair: its own if it has one, or else that of all. */
export function setLossBetween({ links }: AirConditions, a: string, b: string, pathLossDb: number): void {
  const own = links.findLast(({ between }) => between.includes(a) && between.includes(b));
  send(
    'changeAir',
    own ? { links: links.map((link) => (link === own ? { ...own, pathLossDb } : link)) } : { pathLossDb },
  );
}

/** The editor, the boards and the air, as far as the window has them. Undo brings the editor's settings back. */
export function restoreSetup({ settings, conditions }: Run): void {
  if (!conditions || conditions.settingsFrom === 'given') {
    const { config } = readSettingsJson(JSON.stringify(settings));
    if (JSON.stringify(config) !== JSON.stringify(history.value.present.config)) changeSettings(config);
  }
  const state = stateNow();
  if (!conditions || !state) return;
  const { sender, receiver, pathLossDb, noiseDb, interferers } = conditions;
  pickedLink.set({ sender: sender?.board ?? '', receiver: receiver?.board ?? '' });
  for (const end of [sender, receiver])
    if (end?.flaws && state.boards.some(({ id, builtIn }) => builtIn && id === end.board))
      send('setFlaws', { board: end.board, flaws: end.flaws });
  if (!sender || !receiver || pathLossDb === undefined) return;
  if (pathLossDb !== null) setLossBetween(state.air, sender.board, receiver.board, pathLossDb);
  const noise = interferers?.find(({ kind }) => kind === 'noise');
  const interferer = noise && {
    frequencyHz: noise.frequencyHz,
    powerDbm: noise.levelDbm!,
    bandwidthHz: INTERFERER_BANDWIDTH_HZ,
  };
  send('changeAir', { noiseDb, interferer: interferer ?? null });
}
