import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import { InputError } from '../../core/errors';
import { formatDbm, formatHz, hexBytes, hexDigits } from '../../core/format';
import { parseHexBytes } from '../../core/quantity';
import { CHIP_NAMES, type ChipName, CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { rssiByteToDbm, rssiOffsetDb } from '../../core/radio/reception';
import type { FieldSpec } from '../../core/radio/register-spec';
import { maskOf } from '../../core/radio/registers';
import { offsetHz } from '../../core/radio/rf';
import {
  hasStatus,
  hasStrobe,
  type RadioStatus,
  STATUS_FIELDS,
  STATUS_NAMES,
  STROBE_EFFECTS,
  STROBE_NAMES,
} from '../../core/radio/status-registers';
import { call, send } from '../api/bridge';
import { useCall } from '../api/queries';
import { currentTab } from '../app/navigation';
import { useSelectedBoard } from '../boards/selection';
import { useEdit } from '../settings/editor';
import { useStore } from '../store';
import { CheckField, Select } from '../ui/fields';
import { Section } from '../ui/layout';
import { ErrorNotice } from '../ui/notice';

const REFRESH_MS = 400;

function meaning(name: string, field: FieldSpec, byte: number, config: RadioConfig): string {
  const value = (byte & maskOf(field)) >> field.low;
  if (name === 'RSSI') return formatDbm(rssiByteToDbm(value, rssiOffsetDb(config)));
  if (name === 'FREQOFF_EST') return formatHz(offsetHz(config.crystalHz, value));
  return field.choices?.[value] ?? String(value);
}

function StatusTable({
  chip,
  status,
  search,
}: {
  chip: ChipName;
  status: RadioStatus;
  search: string;
}): ReactNode {
  const { config } = useEdit();
  const rows = STATUS_NAMES.filter((register) => hasStatus(chip, register)).flatMap((register) =>
    Object.entries(STATUS_FIELDS[register]).map(([name, field]) => ({
      register,
      name,
      field,
      byte: status[register],
    })),
  );
  return (
    <table className="lined" aria-label="Status registers">
      <thead>
        <tr>
          {['Register', 'Hex', 'Field', 'Value'].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows
          .filter(({ register, name, field }) =>
            `${register} ${name} ${field.description}`.toLowerCase().includes(search),
          )
          .map(({ register, name, field, byte }) => (
            <tr key={register + name}>
              <th scope="row" className="mono">
                {register}
              </th>
              <td className="mono">{byte === undefined ? '–' : hexDigits(byte)}</td>
              <td>
                {name !== register && <span className="mono">{name}: </span>}
                <span className="muted">{field.description}</span>
              </td>
              <td className="value">{byte === undefined ? '' : meaning(name, field, byte, config)}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}

function Commands({
  board: { id: board, chip, chipOverridden },
}: {
  board: BoardState & { chip: ChipName };
}): ReactNode {
  const [text, setText] = useState('');
  const strobe = useCall('strobe');
  const read = useCall('readFifo');
  const write = useMutation({
    mutationFn: async () => {
      const bytes = parseHexBytes(text);
      if (!bytes.length)
        throw new InputError(
          'There is nothing to write.',
          'Type bytes in hex, with the length byte first if there is one.',
        );
      return call('writeFifo', { board, bytes });
    },
  });
  return (
    <Section title={`The radio on board ${board}`}>
      <div className="row wrap">
        {STROBE_NAMES.filter((name) => hasStrobe(chip, name)).map((name) => (
          <button
            key={name}
            className="mono"
            title={STROBE_EFFECTS[name]}
            onClick={() => strobe.mutate({ board, strobe: name })}
          >
            {name}
          </button>
        ))}
      </div>
      <div className="row">
        <input
          className="mono grow"
          aria-label="Bytes for the TX FIFO"
          placeholder="03 01 02 03"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <button onClick={() => write.mutate()}>Write TX FIFO</button>
        {CHIPS[chip].receives && <button onClick={() => read.mutate({ board })}>Read RX FIFO</button>}
      </div>
      {read.data && (
        <output className="mono">
          RX FIFO of {read.variables.board}: {hexBytes(read.data) || 'empty'}
        </output>
      )}
      <ErrorNotice error={strobe.error ?? write.error ?? read.error} />
      <label className="row">
        Treat the chip as
        <Select<ChipName | 'detected'>
          value={chipOverridden ? chip : 'detected'}
          options={[['detected', 'detected'], ...CHIP_NAMES.map((name) => [name, name] as const)]}
          onChange={(choice) => send('overrideChip', { board, chip: choice === 'detected' ? null : choice })}
        />
      </label>
    </Section>
  );
}

/** The side of the radio that settings do not cover. The table also serves as a reference without a board. */
export function LiveRadio({ search }: { search: string }): ReactNode {
  const { config } = useEdit();
  const board = useSelectedBoard();
  const [watching, setWatching] = useState(true);
  const visible = useStore(currentTab) === 'Registers';
  const reachable = board?.firmware?.kind === 'studio' || board?.firmware?.kind === 'factory';
  const chip = board?.chip ?? config.chip;
  const status = useQuery({
    queryKey: ['status', board?.id],
    queryFn: () => call('readStatus', { board: board!.id }),
    enabled: reachable && board.chip !== null && watching && visible,
    refetchInterval: REFRESH_MS,
  });
  return (
    <>
      {reachable ? (
        <Commands board={{ ...board, chip }} />
      ) : (
        <p className="muted">Select a board with the studio firmware to see live values.</p>
      )}
      {reachable && (
        <CheckField
          label="Keep reading the status (each read wakes a sleeping radio)"
          checked={watching}
          onChange={setWatching}
        />
      )}
      <ErrorNotice error={reachable && status.error} />
      <StatusTable chip={chip} status={(reachable && status.data) || {}} search={search} />
    </>
  );
}
