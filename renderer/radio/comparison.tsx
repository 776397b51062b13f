import { type ReactNode, useMemo } from 'react';
import { checkLink } from '../../core/findings/check';
import { besides, isError } from '../../core/findings/finding';
import type { GivenSettings } from '../../core/findings/rule';
import { CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { getField } from '../../core/radio/registers';
import { decodeRf } from '../../core/radio/rf';
import type { NamedConfig } from '../../core/settings/settings-json';
import { formatBaud, formatDbm, formatHz, hexBytes, hexDigits } from '../../core/units/format';
import { useCall } from '../api/queries';
import { useSelectedBoard } from '../boards/selection';
import { openForComparison } from '../files/import-request';
import { useEdit } from '../settings/editor';
import { Store, useStore } from '../store';
import { useWhileTrue } from '../ui/fresh';
import { ErrorNotice, Notice } from '../ui/notice';

const other = new Store<NamedConfig | null>(null);

const timeNow = (): string => new Date().toLocaleTimeString('en-GB');

/** Everything about a setting as text, by name: the parameters first, then each bit field. */
function describe(config: RadioConfig): Map<string, string> {
  const rf = decodeRf(config);
  const optional = (value: number | null, format: (value: number) => string): string =>
    value === null ? '–' : format(value);
  const fields = CHIPS[config.chip].fields.map(({ name, register, choices }): [string, string] => {
    const value = getField(config.registers, name);
    return [`${register}.${name}`, choices?.[value] ?? (value > 1 ? `0x${hexDigits(value)}` : String(value))];
  });
  return new Map([
    ['Chip', config.chip],
    ['Carrier', formatHz(rf.carrierFrequencyHz)],
    ['Modulation', rf.modulation ?? 'reserved'],
    ['Symbol rate', formatBaud(rf.symbolRateBaud)],
    ['Deviation', optional(rf.deviationHz, formatHz)],
    ['RX filter', optional(rf.rxBandwidthHz, formatHz)],
    ['Power', optional(rf.powerDbm, formatDbm)],
    ...fields,
    ['PATABLE.entries', hexBytes(config.paTable)],
  ]);
}

function Verdict({
  title,
  sender,
  receiver,
}: {
  title: string;
  sender: GivenSettings;
  receiver: GivenSettings;
}): ReactNode {
  const findings = useMemo(() => besides(checkLink(sender, receiver)), [sender, receiver]);
  const works = !findings.some(isError);
  return (
    <Notice level={!works ? 'error' : findings.length ? 'warning' : 'good'} role="status">
      <strong>
        {title}: {!works ? 'no link.' : findings.length ? 'packets may get through.' : 'packets get through.'}
      </strong>
      {findings.map(({ message, remedy }) => (
        <p key={message}>
          {message} <span className="muted">{remedy}</span>
        </p>
      ))}
    </Notice>
  );
}

function SideBySide({ mine, theirs }: { mine: NamedConfig; theirs: NamedConfig }): ReactNode {
  const [left, right] = [describe(mine.config), describe(theirs.config)];
  const names = [...new Set([...left.keys(), ...right.keys()])].filter(
    (name) => !name.includes('.') || left.get(name) !== right.get(name),
  );
  return (
    <>
      <Verdict title="From the editor to the other" sender={mine} receiver={theirs} />
      <Verdict title="From the other to the editor" sender={theirs} receiver={mine} />
      <table className="lined" aria-label="Comparison">
        <thead>
          <tr>
            <th>Parameter or differing field</th>
            <th>Editor</th>
            <th>{theirs.name}</th>
          </tr>
        </thead>
        <tbody>
          {names.map((name) => (
            <tr key={name} className={left.get(name) === right.get(name) ? '' : 'different'}>
              <th scope="row">{name}</th>
              <td>{left.get(name) ?? '–'}</td>
              <td>{right.get(name) ?? '–'}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

export function Comparison(): ReactNode {
  const edit = useEdit();
  const theirs = useStore(other);
  const board = useSelectedBoard();
  const read = useCall('readRadio', (config, input) =>
    other.set({ name: `Board ${input.board} at ${timeNow()}`, config }),
  );
  const error = useWhileTrue(read.error, [theirs, board?.id, !board?.firmware]);
  return (
    <>
      <div className="row wrap">
        Compare with
        <button onClick={() => openForComparison(other.set)}>A file…</button>
        {board && (
          <button
            onClick={() =>
              read.mutate({ board: board.id, crystalHz: board.crystalHz ?? edit.config.crystalHz })
            }
          >
            The radio on {board.id}
          </button>
        )}
        <button onClick={() => other.set({ name: `Snapshot at ${timeNow()}`, config: edit.config })}>
          A snapshot of now
        </button>
      </div>
      <ErrorNotice error={error} />
      {theirs ? (
        <SideBySide mine={edit} theirs={theirs} />
      ) : (
        <p className="empty">Choose a second setting, to see whether the two can talk to each other.</p>
      )}
    </>
  );
}
