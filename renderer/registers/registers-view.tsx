import './registers.css';
import { type ReactNode, useState } from 'react';
import { CHIPS, PATABLE_RESET, storedValue } from '../../core/radio/chips';
import { differences } from '../../core/radio/compare';
import { type RadioConfig, resetConfig } from '../../core/radio/config';
import { CONFIG_REGISTERS } from '../../core/radio/config-registers';
import { type Field, REG } from '../../core/radio/registers';
import { PATABLE } from '../../core/radio/spi';
import { useSelectedBoard } from '../boards/selection';
import { BoardActions } from '../settings/board-actions';
import { changeSettings, type Edit, useEdit } from '../settings/editor';
import { seenOnBoard } from '../settings/on-board';
import { Problems } from '../settings/problems';
import { useStore } from '../store';
import { SelectField } from '../ui/fields';
import { Pages, Section, Workspace } from '../ui/layout';
import { BitField } from './bit-fields';
import { LiveRadio } from './live-radio';
import { type ByteRow, RegisterRow } from './register-row';

type Row = ByteRow & { fields: Field[] };

const FILTERS: Record<string, (row: Row) => boolean> = {
  'All registers': () => true,
  'Not at reset value': (row) => row.value !== row.reset,
  'Not as on the board': (row) => row.differsFromBoard,
  'Last change': (row) => row.moved,
};

function rowsOf({ config, previous }: Edit, board: RadioConfig | undefined): Row[] {
  const chip = CHIPS[config.chip];
  const different = new Set(board && differences(config, board).map(({ name }) => name));
  const row = (
    name: string,
    table: 'registers' | 'paTable',
    index: number,
    stored: (value: number) => number,
  ): Omit<ByteRow, 'title' | 'address' | 'writable' | 'reset'> => ({
    name,
    value: config[table][index],
    onBoard: board?.[table][index],
    differsFromBoard: different.has(name),
    moved: config[table][index] !== previous[table][index],
    set: (value) => changeSettings({ ...config, [table]: config[table].with(index, stored(value)) }),
  });
  return [
    ...chip.registers.map((name) => ({
      ...row(name, 'registers', REG[name], (value) => storedValue(chip.name, REG[name], value)),
      title: CONFIG_REGISTERS[name].title,
      address: REG[name],
      writable: chip.writableBits[REG[name]],
      reset: chip.resetValues[REG[name]],
      fields: chip.fields.filter(({ register }) => register === name),
    })),
    ...PATABLE_RESET.map((reset, index) => ({
      ...row(`PATABLE[${index}]`, 'paTable', index, (value) => value),
      title: `Output power, entry ${index}`,
      address: PATABLE,
      writable: 0xff,
      reset,
      fields: [],
    })),
  ];
}

export function RegistersView(): ReactNode {
  const edit = useEdit();
  const board = useSelectedBoard();
  const onBoard = useStore(seenOnBoard)[board?.id ?? ''];
  const [search, setSearch] = useState('');
  const [filter, setFilter] = useState('All registers');
  const wanted = search.trim().toLowerCase();
  const matches = ({ name, title, fields }: Row): boolean =>
    [name, title, ...fields.flatMap((field) => [field.name, field.description])].some((text) =>
      text.toLowerCase().includes(wanted),
    );
  const rows = rowsOf(edit, onBoard).filter(matches).filter(FILTERS[filter]);

  const options = (
    <>
      <Section title="Find">
        <input
          type="search"
          aria-label="Search registers"
          placeholder="Register, bit field or word"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <SelectField
          label="Show"
          value={filter}
          options={Object.keys(FILTERS).map((name) => [name, name])}
          onChange={setFilter}
        />
      </Section>
      <Section title={edit.config.chip}>
        <p className="muted">
          Values are in hex. Click a bit to flip it, or a name for its bit fields. The Board column shows what
          was last read or written.
        </p>
        <button onClick={() => changeSettings(resetConfig(edit.config.chip, edit.config.crystalHz))}>
          Use the reset values
        </button>
      </Section>
    </>
  );
  const table = (
    <>
      <table className="registers" aria-label="Registers">
        <thead>
          <tr>
            {['Register', 'Addr', 'Value', 'Bits', 'Reset', 'Board'].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            <th className="title">Purpose</th>
          </tr>
        </thead>
        {rows.map((row) => (
          <RegisterRow key={row.name} row={row} startOpen={wanted !== '' && rows.length <= 3}>
            {row.fields.length ? (
              row.fields.map((field) => <BitField key={field.name} field={field} />)
            ) : (
              <p className="muted">
                FREND0.PA_POWER chooses the entry in use. The byte does not rise steadily with power.
              </p>
            )}
          </RegisterRow>
        ))}
      </table>
      {rows.length === 0 && <p className="empty">No register matches.</p>}
    </>
  );
  return (
    <Workspace options={options} actions={<BoardActions />}>
      <Problems />
      <Pages
        label="Kinds of register"
        pages={{ Configuration: table, 'Status, strobes and FIFOs': <LiveRadio search={wanted} /> }}
      />
    </Workspace>
  );
}
