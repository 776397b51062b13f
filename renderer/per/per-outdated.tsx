import type { ReactNode } from 'react';
import type { BoardState } from '../../core/api/state';
import type { Run } from '../../core/per/runs';
import { type TesterChoices, testerConfig } from '../../core/per/stand-alone';
import { changesBetween, type Setup } from '../../core/report/facts';
import { useAppState, useBoards } from '../api/queries';
import { AgainButton } from '../boards/task-button';
import { Outdated } from '../results/outdated';
import { conditionsOf } from '../results/setup';
import { settingsOf } from '../settings/derived';
import { useEdit } from '../settings/editor';
import { seenOnBoard } from '../settings/on-board';
import { useStore } from '../store';

interface Props {
  run: Run;
  /** What the PER tab is set to now. */
  sender: BoardState | undefined;
  receiver: BoardState | undefined;
  packets: number;
  length: number;
  mode: 'editor' | 'own' | TesterChoices['role'];
  choices: TesterChoices;
  onGoBack(): void;
}

/** Holds a test's result against what is set up now. */
export function PerOutdated({
  run,
  sender,
  receiver,
  packets,
  length,
  mode,
  choices,
  onGoBack,
}: Props): ReactNode {
  const { config } = useEdit();
  const [air, boards, seen] = [useAppState((state) => state.air), useBoards(), useStore(seenOnBoard)];
  if (!air || boards.some(({ task }) => task === 'starting')) return null;

  if (run.conditions?.settingsFrom === 'menus') {
    // The boards' own menus started it, so the options count only where they stand for a master's menu.
    const [master, slave] = [run.conditions.sender, run.conditions.receiver].map((end) =>
      boards.find(({ id }) => id === end?.board),
    );
    const chosen = mode === 'master' && testerConfig(run.settings.chip, choices, run.settings.crystalHz);
    const menu = chosen && { settings: settingsOf(chosen), packets: choices.packets, length: choices.length };
    const now = { ...run, ...menu, conditions: conditionsOf(air, master, slave, 'menus') };
    return <Outdated facts={changesBetween(run, now).facts} />;
  }

  const settingsFrom = mode === 'editor' ? 'given' : mode === 'own' ? 'boards' : 'menus';
  const now: Setup = {
    variable: null,
    packets,
    length,
    settings: settingsOf(config),
    conditions: conditionsOf(air, sender, receiver, settingsFrom),
  };
  if (settingsFrom !== 'given') {
    const [onSender, onReceiver] = [sender, receiver].map((board) => seen[board?.id ?? '']);
    now.settings = onSender ? settingsOf(onSender) : run.settings;
    const theirs = onReceiver ? settingsOf(onReceiver) : (run.receiverSettings ?? run.settings);
    const isSame = !changesBetween(now, { ...now, settings: theirs }).registers.length;
    now.receiverSettings = isSame ? undefined : theirs;
  }
  return (
    <Outdated {...changesBetween(run, now)}>
      <AgainButton />
      <button onClick={onGoBack}>Go back to its settings</button>
    </Outdated>
  );
}
