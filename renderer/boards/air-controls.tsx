import type { ReactNode } from 'react';
import type { Speed } from '../../core/api/state';
import { parseQuantity, QUANTITIES } from '../../core/quantity';
import { send } from '../api/bridge';
import { useStudio } from '../api/queries';
import { SelectField, TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Slider } from '../ui/slider';

export function AirControls(): ReactNode {
  const pathLossDb = useStudio((state) => state.pathLossDb);
  const speed = useStudio((state) => state.speed);
  if (pathLossDb === undefined || !speed) return null;
  return (
    <Section title="Emulated air">
      <TextField
        label="Path loss"
        unit="dB"
        value={String(pathLossDb)}
        onCommit={(text) => send('setPathLoss', { db: parseQuantity(text, QUANTITIES.pathLoss) })}
      />
      <Slider
        label="Loss between boards"
        max={150}
        step={1}
        value={pathLossDb}
        onChange={(db) => send('setPathLoss', { db })}
      />
      <SelectField<Speed>
        label="Speed"
        value={speed}
        options={[
          ['real', 'Real time'],
          ['max', 'Fastest'],
        ]}
        onChange={(next) => send('setSpeed', { speed: next })}
      />
    </Section>
  );
}
