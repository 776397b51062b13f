import { type ReactNode, useState } from 'react';
import type { BoardState, TesterState } from '../../core/api/state';
import { formatCount } from '../../core/format';
import { TESTER_COUNTS, TESTER_LENGTHS, type TesterChoices } from '../../core/per/stand-alone';
import { presetsFor } from '../../core/radio/presets';
import { useBoards } from '../api/queries';
import { SelectField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Notice } from '../ui/notice';

/** The choices of a board's own menu. */
export function useTesterMenu(
  board: BoardState | undefined,
  role: TesterChoices['role'],
): [TesterChoices, fields: ReactNode] {
  const { bands, modems, usualBand, usualModem } = presetsFor(board?.chip ?? 'CC1101');
  const menu = {
    frequencyHz: {
      label: 'Band',
      options: bands.map(({ frequencyHz, label }) => [frequencyHz, label] as const),
    },
    rateBaud: {
      label: 'Preset',
      options: modems.map(({ parameters, label }) => [parameters.rateBaud!, label] as const),
    },
    packets: {
      label: 'Packets',
      options: TESTER_COUNTS.map((count) => [count, formatCount(count)] as const),
    },
    length: {
      label: 'Length',
      options: TESTER_LENGTHS.map((length) => [length, `${length} bytes`] as const),
    },
  };
  type Key = keyof typeof menu;
  const [picked, setPicked] = useState<Partial<Record<Key, number>>>({ length: 20 });
  const usual = { frequencyHz: usualBand, rateBaud: usualModem, packets: 0, length: 0 };
  const chosen = (key: Key): number =>
    (menu[key].options.find(([value]) => value === picked[key]) ?? menu[key].options[usual[key]])[0];
  // The slave learns the rest from the master.
  const shown = (Object.keys(menu) as Key[]).slice(0, role === 'slave' ? 1 : undefined);
  return [
    {
      role,
      frequencyHz: chosen('frequencyHz'),
      rateBaud: chosen('rateBaud'),
      packets: chosen('packets'),
      length: chosen('length'),
    },
    shown.map((key) => (
      <SelectField
        key={key}
        {...menu[key]}
        value={chosen(key)}
        onChange={(value) => setPicked({ ...picked, [key]: value })}
      />
    )),
  ];
}

function progressOf({ role, phase, sent, packets }: TesterState): string | null {
  if (phase === 'waiting')
    return role === 'slave' ? 'waits as slave for a master.' : 'is calling for a slave.';
  if (phase === 'sent')
    return `has sent ${formatCount(sent)} packets, and has not heard the result. The slave's display has it.`;
  return role === 'master' && phase === 'running'
    ? `has sent ${formatCount(sent)} of ${formatCount(packets)} packets as master.`
    : null;
}

/** What the boards' own testers are doing, however they were started. */
export function TesterProgress(): ReactNode {
  return useBoards().map(({ id, tester }) => {
    const progress = tester && progressOf(tester);
    return (
      progress && (
        <Notice key={id} level="info">
          Board {id} {progress}
        </Notice>
      )
    );
  });
}

export function StandAloneHelp(): ReactNode {
  return (
    <Section title="Without a PC">
      <p className="muted">
        The boards can run the test by themselves. Press S1 on one, choose the band and the role Slave with
        the joystick, and start it with S1. Then start the other as Master. Left and right change a value, S1
        or down goes on, and pushing the joystick leaves.
      </p>
    </Section>
  );
}
