import type { ReactNode } from 'react';
import { range } from '../../core/common/numbers';
import { CHIPS } from '../../core/radio/chips';
import { list } from '../../core/radio/field-choices';
import { filterWidthsHz, parametersOf } from '../../core/radio/parameters';
import { canRamp, powerLevels } from '../../core/radio/power';
import { paByte, trimHz } from '../../core/radio/rf';
import { formatDbm, formatHz, hex, trimmed } from '../../core/units/format';
import { parseInteger, parseQuantity, QUANTITIES, type Quantity } from '../../core/units/quantity';
import { changeParameters, useEdit } from '../settings/editor';
import { CheckField, SelectField, TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { ChipAndPreset } from './chip-and-preset';
import { FieldFindings } from './field-findings';
import { ChoiceField, PacketFields, SwitchField } from './packet-fields';

const MSK_PHASES = list(...range(8).map((step) => `${step + 1}/8 of a symbol`));

interface QuantityFieldProps {
  label: string;
  name: 'frequencyHz' | 'spacingHz' | 'rateBaud' | 'deviationHz';
  kind: Quantity;
  unit: string;
}

function QuantityField({ label, name, kind, unit }: QuantityFieldProps): ReactNode {
  const { config, asked } = useEdit();
  const value = asked[name] ?? parametersOf(config)[name];
  const scale = kind.units[unit.toLowerCase()];
  return (
    <TextField
      label={label}
      unit={unit}
      disabled={value === undefined}
      value={value === undefined ? 'not used' : trimmed(value / scale, Math.log10(scale))}
      onCommit={(text) => changeParameters({ [name]: parseQuantity(text, kind, unit) })}
    />
  );
}

export function ParameterFields(): ReactNode {
  const { config } = useEdit();
  const chip = CHIPS[config.chip];
  const now = parametersOf(config);
  const trim = trimHz(config);
  const widths = filterWidthsHz(config.crystalHz);
  const powers = [...new Set(powerLevels(config.chip, now.frequencyHz!).map(({ dbm }) => dbm))].sort(
    (a, b) => b - a,
  );
  return (
    <>
      <ChipAndPreset />
      <Section title="Carrier">
        <QuantityField label="Frequency" name="frequencyHz" kind={QUANTITIES.frequency} unit="MHz" />
        <FieldFindings at="frequency" />
        <TextField
          label="Channel"
          unit=""
          value={String(now.channel)}
          onCommit={(text) => changeParameters({ channel: parseInteger(text, 'channel', 0, 255) })}
        />
        <FieldFindings at="channel" />
        <QuantityField label="Spacing" name="spacingHz" kind={QUANTITIES.spacing} unit="kHz" />
        {trim !== 0 && (
          <p className="muted">
            FSCTRL0 moves the carrier {trim > 0 ? 'up' : 'down'} by {formatHz(Math.abs(trim))}.
          </p>
        )}
        <SelectField
          label="Power"
          value={now.powerDbm ?? null}
          options={powers.map((dbm) => [dbm, formatDbm(dbm)])}
          otherwise={`PATABLE ${hex(paByte(config))}`}
          onChange={(powerDbm) => changeParameters({ powerDbm })}
        />
        <FieldFindings at="power" />
        {canRamp(config.chip) ? (
          <CheckField
            label="Ramp the power"
            checked={now.ramping === true}
            onChange={(ramping) => changeParameters({ ramping })}
          />
        ) : (
          <p className="muted">The {config.chip} cannot ramp its power.</p>
        )}
      </Section>
      <Section title="Modem">
        <SelectField
          label="Modulation"
          value={now.modulation ?? null}
          options={chip.modulations.map((name) => [name, name])}
          otherwise={now.modulation ?? 'Reserved'}
          onChange={(modulation) => changeParameters({ modulation })}
        />
        <FieldFindings at="modulation" />
        <QuantityField label="Symbol rate" name="rateBaud" kind={QUANTITIES.rate} unit="kBaud" />
        <FieldFindings at="rate" />
        {now.modulation === 'MSK' ? (
          <ChoiceField label="MSK phase" name="DEVIATION_M" choices={MSK_PHASES} />
        ) : (
          <QuantityField label="Deviation" name="deviationHz" kind={QUANTITIES.deviation} unit="kHz" />
        )}
        <FieldFindings at="deviation" />
        <SelectField
          label="RX filter"
          value={now.bandwidthHz ?? null}
          options={widths.map((hz) => [hz, `${trimmed(hz / 1e3, 1)} kHz`])}
          otherwise="not used"
          disabled={!chip.receives}
          onChange={(bandwidthHz) => changeParameters({ bandwidthHz })}
        />
        <FieldFindings at="filter" />
        <SwitchField label="Save current, lose sensitivity" name="DEM_DCFILT_OFF" />
      </Section>
      <PacketFields />
    </>
  );
}
