import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { BoardState } from '../../core/api/state';
import { InputError } from '../../core/common/errors';
import { CHIP_NAMES, type ChipName, CHIPS } from '../../core/radio/chips';
import { hasStrobe, STROBE_EFFECTS, STROBE_NAMES } from '../../core/radio/status-registers';
import { hexBytes } from '../../core/units/format';
import { parseHexBytes } from '../../core/units/quantity';
import { call, send } from '../api/bridge';
import { useCall } from '../api/queries';
import { unlessTesting } from '../boards/tester-guard';
import { forgetRadio } from '../settings/on-board';
import { Select } from '../ui/fields';
import { Section } from '../ui/layout';
import { ErrorNotice } from '../ui/notice';

export function Commands({ board: state }: { board: BoardState & { chip: ChipName } }): ReactNode {
  const { id: board, chip, chipOverridden } = state;
  const [text, setText] = useState('');
  const strobe = useCall('strobe', (_, input) => input.strobe === 'SRES' && forgetRadio(board));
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
  /** What the last command said gives way to the next. */
  const command = (run: () => void): void =>
    unlessTesting([state], () => {
      for (const earlier of [strobe, read, write]) earlier.reset();
      run();
    });
  return (
    <Section title={`The radio on board ${board}`}>
      <div className="row wrap">
        {STROBE_NAMES.filter((name) => hasStrobe(chip, name)).map((name) => (
          <button
            key={name}
            className="mono"
            title={STROBE_EFFECTS[name]}
            onClick={() => command(() => strobe.mutate({ board, strobe: name }))}
          >
            {name}
          </button>
        ))}
      </div>
      <div className="row wrap">
        <input
          className="mono grow"
          aria-label="Bytes for the TX FIFO"
          placeholder="03 01 02 03"
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <button onClick={() => command(write.mutate)}>Write TX FIFO</button>
        {CHIPS[chip].receives && (
          <button onClick={() => command(() => read.mutate({ board }))}>Read RX FIFO</button>
        )}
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
