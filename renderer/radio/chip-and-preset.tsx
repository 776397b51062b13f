import { type ReactNode, useMemo, useState } from 'react';
import { sameBytes } from '../../core/common/numbers';
import { CHIP_NAMES, type ChipName, CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { allPresets, configOfPreset } from '../../core/radio/known-links';
import { withChip, withCrystal } from '../../core/radio/retarget';
import { decodeRf } from '../../core/radio/rf';
import { formatDbm, formatHz, listed, trimmed } from '../../core/units/format';
import { parseQuantity, QUANTITIES } from '../../core/units/quantity';
import { changeSettings, history, useEdit } from '../settings/editor';
import { Select, SelectField, TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Notice } from '../ui/notice';

function PresetField(): ReactNode {
  const { config } = useEdit();
  const { chip, crystalHz } = config;
  const presets = useMemo(
    () => allPresets(chip).map((preset) => ({ ...preset, config: configOfPreset(chip, preset, crystalHz) })),
    [chip, crystalHz],
  );
  const current = presets.find((preset) => sameBytes(preset.config.registers, config.registers));
  return (
    <>
      <Select
        aria-label="Preset"
        value={current ?? null}
        options={presets.map((preset) => [preset, preset.label, preset.group] as const)}
        otherwise="Choose a preset…"
        onChange={({ config: preset, parameters }) =>
          changeSettings(preset, { ...parameters, registers: undefined })
        }
      />
      {current && <p className="muted small">{current.source}</p>}
    </>
  );
}

/** What the new chip could not take over. */
function lossesIn(before: RadioConfig, after: RadioConfig): string[] {
  const [was, is] = [decodeRf(before), decodeRf(after)];
  const moved = Math.abs(was.carrierFrequencyHz - is.carrierFrequencyHz) > 1e3;
  return [
    moved && `the frequency is now ${formatHz(Math.round(is.carrierFrequencyHz / 1e3) * 1e3)}`,
    was.powerDbm !== is.powerDbm && is.powerDbm !== null && `the power is now ${formatDbm(is.powerDbm)}`,
  ].filter((text) => text !== false);
}

export function ChipAndPreset(): ReactNode {
  const { config, asked } = useEdit();
  const [change, setChange] = useState<{ to: RadioConfig; losses: string[] }>();
  const changeChip = (chip: ChipName): void => {
    // Going through another chip and back loses nothing.
    const isKin = ({ config: other }: { config: RadioConfig }): boolean =>
      CHIPS[other.chip].family === CHIPS[chip].family;
    const to = withChip(config, chip, history.value.past.findLast(isKin)?.config);
    setChange({ to, losses: lossesIn(config, to) });
    changeSettings(to);
  };
  return (
    <Section title="Chip and preset">
      <SelectField
        label="Chip"
        value={config.chip}
        options={CHIP_NAMES.map((name) => [name, name])}
        onChange={changeChip}
      />
      {change?.to === config && change.losses.length > 0 && (
        <Notice level="info">
          To suit the {config.chip}, {listed(change.losses)}.
        </Notice>
      )}
      <TextField
        label="Crystal"
        unit="MHz"
        value={trimmed(config.crystalHz / 1e6, 6)}
        onCommit={(text) =>
          changeSettings(withCrystal(config, parseQuantity(text, QUANTITIES.crystal, 'MHz'), asked), asked)
        }
      />
      <PresetField />
    </Section>
  );
}
