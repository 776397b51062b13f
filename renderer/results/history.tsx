import { useMutation } from '@tanstack/react-query';
import { Ellipsis, FolderOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Run } from '../../core/per/runs';
import { VARIABLES } from '../../core/per/sweeps';
import { factsOf } from '../../core/report/facts';
import { formatCount, formatPercent } from '../../core/units/format';
import { openRunFile } from '../app/files';
import { Dialog } from '../ui/dialog';
import { askForFile } from '../ui/file-dialogs';
import { MenuButton } from '../ui/menu';
import { ErrorNotice } from '../ui/notice';
import { ask } from '../ui/question';
import { RunComparison } from './run-comparison';
import { timeOf } from './run-parts';
import { dropRun, kindOf, renameRun, showResult } from './runs';

function outcomeOf({ variable, points, complete }: Run): string {
  const { per = 0, sent = 0 } = points.at(0)?.result ?? {};
  const text = variable
    ? `${VARIABLES[variable].name}, ${points.length} points`
    : sent
      ? `${formatPercent(per)} of ${formatCount(sent)}`
      : 'nothing sent';
  return complete ? text : `${text}, unfinished`;
}

function briefly(run: Run): string {
  const { Settings, 'Path loss': loss, Impairments = 'none' } = factsOf(run);
  const air = [
    run.emulated ? 'emulated' : 'real boards',
    loss && `path loss ${loss}`,
    Impairments !== 'none' && Impairments,
  ];
  return `${Settings}; ${air.filter(Boolean).join(', ')}`;
}

function RenameDialog({ run, onClose }: { run: Run; onClose(): void }): ReactNode {
  const [name, setName] = useState(run.name);
  const renaming = useMutation({ mutationFn: () => renameRun(run, name), onSuccess: onClose });
  return (
    <Dialog
      title="Rename the result"
      className="narrow"
      actions={
        <button className="primary" disabled={!name.trim()}>
          Rename
        </button>
      }
      onSubmit={(event) => {
        event.preventDefault();
        renaming.mutate();
      }}
      onClose={onClose}
    >
      <input
        aria-label="Name"
        maxLength={200}
        value={name}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => {
          setName(target.value);
          renaming.reset();
        }}
      />
      <ErrorNotice error={renaming.error} />
    </Dialog>
  );
}

interface Props {
  runs: Run[];
  /** The one that is still being measured. */
  running?: Run;
  onGoBack(run: Run): void;
}

export function History({ runs, running, onGoBack }: Props): ReactNode {
  const [ticked, setTicked] = useState<string[]>([]);
  const [renamed, setRenamed] = useState<Run | null>(null);
  const remove = (run: Run): void =>
    ask({
      title: `Remove ${run.name}?`,
      text: 'That cannot be undone.',
      verb: 'Remove',
      onAgreed: () => dropRun(run),
    });
  const row = (run: Run): ReactNode => (
    <tr key={run.name}>
      <td>
        <input
          type="checkbox"
          aria-label={`Compare ${run.name}`}
          checked={ticked.includes(run.name)}
          onChange={({ target }) =>
            setTicked(target.checked ? [...ticked, run.name] : ticked.filter((name) => name !== run.name))
          }
        />
      </td>
      <th scope="row">
        <button className="link" onClick={() => showResult(kindOf(run), run)}>
          {run.name}
        </button>
        <p className="muted">{briefly(run)}</p>
      </th>
      <td>
        <strong>{outcomeOf(run)}</strong>
        <p className="muted">{timeOf(run)}</p>
      </td>
      <td>
        <MenuButton
          label={`More for ${run.name}`}
          icon={Ellipsis}
          items={[
            { label: 'Go back to its settings', onSelect: () => onGoBack(run) },
            { label: 'Rename…', disabled: run === running, onSelect: () => setRenamed(run) },
            { label: 'Remove…', disabled: run === running, onSelect: () => remove(run) },
          ]}
        />
      </td>
    </tr>
  );
  return (
    <>
      <div className="row wrap">
        <span className="grow muted">
          The last 50 tests are kept. So is every sweep, and every test that you rename.
        </span>
        <button onClick={() => askForFile('.json', (file) => void openRunFile(file))}>
          <FolderOpen aria-hidden /> Open a saved run
        </button>
      </div>
      {runs.length > 0 && (
        <>
          <div className={ticked.length > 1 ? 'history comparing' : 'history'}>
            <table className="lined" aria-label="History">
              <tbody>{runs.map(row)}</tbody>
            </table>
          </div>
          <RunComparison runs={runs.filter(({ name }) => ticked.includes(name)).toReversed()} />
        </>
      )}
      {renamed && <RenameDialog run={renamed} onClose={() => setRenamed(null)} />}
    </>
  );
}
