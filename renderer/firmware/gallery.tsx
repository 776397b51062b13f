import { useMutation } from '@tanstack/react-query';
import { Download, FileOutput } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import { WHOLE_FLASH_WARNING } from '../../core/boards/recovery';
import { EXAMPLE_NAMES, type ExampleName, EXAMPLES, exampleWithId } from '../../core/firmware/examples';
import { CHIPS } from '../../core/radio/chips';
import { call } from '../api/bridge';
import { useBoards } from '../api/queries';
import { boardOptions, useSelectedBoard } from '../boards/selection';
import { unlessTesting } from '../boards/tester-guard';
import { useEdit } from '../settings/editor';
import { ActionButton } from '../ui/buttons';
import { SelectField } from '../ui/fields';
import { useWhileTrue } from '../ui/fresh';
import { Section, Workspace } from '../ui/layout';
import { ErrorNotice, Notice } from '../ui/notice';
import { saveFile } from '../ui/save-file';
import { settingsFor, SettingsNote, useKeptBits } from './image-settings';

const names = (boards: BoardState[]): string => boards.map(({ id }) => id).join(' and ');

function canPair(a: BoardState, b: BoardState): boolean {
  const oneFamily = !a.chip || !b.chip || CHIPS[a.chip].family === CHIPS[b.chip].family;
  return a.id !== b.id && !b.arduino && a.emulated === b.emulated && a.builtIn === b.builtIn && oneFamily;
}

export function Gallery(): ReactNode {
  const { config } = useEdit();
  const selected = useSelectedBoard();
  const board = selected?.arduino ? undefined : selected;
  const boards = useBoards();
  const partners = boards.filter((other) => board && canPair(board, other));
  const [partnerId, setPartnerId] = useState('');
  const partner = partners.find(({ id }) => id === partnerId) ?? partners.at(0);
  const [name, setName] = useState<ExampleName>('link');
  const { title, shows, steps, pair } = EXAMPLES[name];
  const image = { bundled: name };
  const kept = useKeptBits(image, name);
  const load = useMutation({
    mutationFn: (targets: BoardState[]) =>
      Promise.all(
        targets.map((target) =>
          call('loadFirmware', { board: target.id, image, config: settingsFor(target, config) }),
        ),
      ),
  });
  const save = useMutation({
    mutationFn: async (standalone: boolean) =>
      saveFile(
        `${name}${standalone ? '-standalone' : ''}.hex`,
        await call('exportImage', { image, config, standalone }),
      ),
  });

  // Until one of those boards is loaded again, switched off or removed.
  const stillRunning =
    load.variables?.filter(({ id }) =>
      boards.some((each) => each.id === id && exampleWithId(each.firmware?.id ?? 0) === EXAMPLES[name]),
    ) ?? [];
  const error = useWhileTrue(load.error ?? save.error, [name, board?.id, config]);

  const options = [false, true].map((forPair) => (
    <Section key={String(forPair)} title={forPair ? 'For two boards' : 'For one board'}>
      <div className="examples">
        {EXAMPLE_NAMES.filter((other) => EXAMPLES[other].pair === forPair).map((other) => (
          <label key={other} className="row">
            <input
              type="radio"
              name="example"
              checked={other === name}
              disabled={load.isPending}
              onChange={() => {
                setName(other);
                load.reset();
              }}
            />
            {EXAMPLES[other].title}
          </label>
        ))}
      </div>
    </Section>
  ));
  const choices = board ? [[board], ...(pair && partner ? [[board, partner]] : [])] : [];
  const actions = selected?.arduino ? (
    <p className="muted">These examples are for a SmartRF04EB. Select one to load them.</p>
  ) : (
    choices.map((targets) => (
      <ActionButton
        key={targets.length}
        className={targets === choices.at(-1) ? 'primary' : ''}
        disabled={targets.some(({ task }) => task)}
        onClick={() => unlessTesting(targets, () => load.mutate(targets))}
      >
        <Download aria-hidden /> Load on {names(targets)}
      </ActionButton>
    ))
  );
  return (
    <Workspace
      options={options}
      actions={board ? actions : <p className="muted">Add a board to run an example.</p>}
    >
      <h3 className="image-name">{title}</h3>
      <p>{shows}</p>
      <ol className="steps">
        {steps.map((step) => (
          <li key={step}>{step}</li>
        ))}
      </ol>
      {pair && partners.length > 1 && (
        <SelectField
          label="Pair with"
          value={partner!.id}
          options={boardOptions(partners)}
          onChange={setPartnerId}
        />
      )}
      {pair && !partner && (
        <p className="muted">For the other end, add a second board with a radio of the same family.</p>
      )}
      {kept && <SettingsNote kept={kept} board={board} />}
      {load.isPending && <Notice level="info">Loading and verifying…</Notice>}
      {load.isSuccess && stillRunning.length > 0 && (
        <Notice level="good">
          {title} is running on {names(stillRunning)}.
        </Notice>
      )}
      <ErrorNotice error={error} />
      <div className="row wrap">
        {[false, true].map((standalone) => (
          <button key={String(standalone)} onClick={() => save.mutate(standalone)}>
            <FileOutput aria-hidden /> {standalone ? 'Save as a whole flash' : 'Save as .hex'}
          </button>
        ))}
      </div>
      {save.variables && <Notice level="warning">{WHOLE_FLASH_WARNING}</Notice>}
    </Workspace>
  );
}
