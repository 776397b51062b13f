import { Plus, Stethoscope, Usb } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { BoardKind } from '../../core/boards/board';
import { CHIP_NAMES, type ChipName } from '../../core/radio/chips';
import { useAppState, useCall } from '../api/queries';
import { connecting } from '../arduino/connect-dialog';
import { Store } from '../store';
import { Select } from '../ui/fields';
import { Section } from '../ui/layout';
import { Popover } from '../ui/menu';
import { ErrorNotice } from '../ui/notice';
import { showDoctor } from './doctor-dialog';

const KINDS = [
  ['smartrf04eb', 'SmartRF04EB'],
  ['arduino', 'Arduino'],
] as const;

export const adding = new Store(false);

function Choices(): ReactNode {
  const usbProblem = useAppState((state) => state.usbProblem);
  const [chip, setChip] = useState<ChipName>('CC1101');
  const [kind, setKind] = useState<BoardKind>('smartrf04eb');
  const add = useCall('addBoard', () => adding.set(false));
  const instead = (show: () => void) => (): void => {
    adding.set(false);
    show();
  };
  return (
    <>
      <Section title="A real board">
        <button onClick={instead(() => connecting.set(true))}>
          <Usb aria-hidden /> Connect an Arduino, ESP or stick…
        </button>
        <p className="muted">A SmartRF04EB appears by itself when you plug it in. {usbProblem}</p>
        <button onClick={instead(() => showDoctor(null))}>
          <Stethoscope aria-hidden /> Check real boards
        </button>
      </Section>
      <Section title="An emulated board">
        <div className="row">
          <Select aria-label="Kind of the new board" value={kind} options={KINDS} onChange={setKind} />
          <Select
            aria-label="Chip of the new board"
            value={chip}
            options={CHIP_NAMES.map((name) => [name, name])}
            onChange={setChip}
          />
          <button
            className="grow"
            aria-label="Add an emulated board"
            onClick={() => add.mutate({ chip, kind })}
          >
            Add
          </button>
        </div>
        <ErrorNotice error={add.error} />
      </Section>
    </>
  );
}

export function AddBoard(): ReactNode {
  return (
    <Popover label="Add a board" open={adding} summary={<Plus aria-hidden />}>
      <Choices />
    </Popover>
  );
}
