import type { ReactNode } from 'react';
import { CHIPS } from '../../core/radio/chips';
import type { Choices } from '../../core/radio/field-choices';
import { type FieldName, FIELDS, getField } from '../../core/radio/registers';
import { hex } from '../../core/units/format';
import { parseInteger } from '../../core/units/quantity';
import { changeParameters, useEdit } from '../settings/editor';
import { CheckField, SelectField, TextField } from '../ui/fields';
import { Section } from '../ui/layout';
import { FieldFindings } from './field-findings';

interface Props {
  label: string;
  name: FieldName;
}

/** Null when the chip lacks the field. */
function useField(name: FieldName): { value: number; set(value: number): void } | null {
  const { config } = useEdit();
  if (!CHIPS[config.chip].fields.includes(FIELDS[name])) return null;
  return {
    value: getField(config.registers, name),
    set: (value) => changeParameters({ fields: { [name]: value } }),
  };
}

export function ChoiceField({
  label,
  name,
  choices = FIELDS[name].choices,
}: Props & { choices?: Choices }): ReactNode {
  const field = useField(name);
  const options = Object.entries(choices!).map(([code, text]) => [Number(code), text] as const);
  return (
    field && (
      <>
        <SelectField
          label={label}
          value={field.value}
          options={options}
          otherwise="Reserved"
          onChange={field.set}
        />
        <FieldFindings at={name} />
      </>
    )
  );
}

export function SwitchField({ label, name }: Props): ReactNode {
  const field = useField(name);
  return (
    field && (
      <>
        <CheckField label={label} checked={field.value === 1} onChange={(on) => field.set(Number(on))} />
        <FieldFindings at={name} />
      </>
    )
  );
}

function ByteField({
  label,
  name,
  unit,
  format,
}: Props & { unit: string; format(value: number): string }): ReactNode {
  const field = useField(name);
  return (
    field && (
      <>
        <TextField
          label={label}
          unit={unit}
          value={format(field.value)}
          onCommit={(text) => field.set(parseInteger(text, label.toLowerCase(), 0, 255))}
        />
        <FieldFindings at={name} />
      </>
    )
  );
}

function SyncWordField(): ReactNode {
  const { registers } = useEdit().config;
  const set = (word: number): void =>
    changeParameters({ fields: { 'SYNC[15:8]': word >> 8, 'SYNC[7:0]': word & 0xff } });
  return (
    <TextField
      label="Sync word"
      unit="hex"
      value={hex((getField(registers, 'SYNC[15:8]') << 8) | getField(registers, 'SYNC[7:0]'), 4)}
      onCommit={(text) => set(parseInteger(text.trim().replace(/^(0x)?/i, '0x'), 'sync word', 0, 0xffff))}
    />
  );
}

export function PacketFields(): ReactNode {
  return (
    <>
      <Section title="Packet">
        <ChoiceField label="Data via" name="PKT_FORMAT" />
        <ChoiceField label="Preamble" name="NUM_PREAMBLE" />
        <ChoiceField label="Sync mode" name="SYNC_MODE" />
        <SyncWordField />
        <FieldFindings at="sync" />
        <ChoiceField label="Length mode" name="LENGTH_CONFIG" />
        <ByteField label="Length" name="PACKET_LENGTH" unit="bytes" format={String} />
        <ChoiceField label="Accept" name="ADR_CHK" />
        <ByteField label="Address" name="DEVICE_ADDR" unit="" format={hex} />
        <SwitchField label="CRC" name="CRC_EN" />
        <SwitchField label="Flush on a bad CRC" name="CRC_AUTOFLUSH" />
        <SwitchField label="Append RSSI and LQI" name="APPEND_STATUS" />
        <SwitchField label="Whitening" name="WHITE_DATA" />
        <SwitchField label="Manchester coding" name="MANCHESTER_EN" />
        <SwitchField label="FEC with interleaving" name="FEC_EN" />
      </Section>
      <Section title="Pins">
        <ChoiceField label="GDO0" name="GDO0_CFG" />
        <ChoiceField label="GDO1" name="GDO1_CFG" />
        <ChoiceField label="GDO2" name="GDO2_CFG" />
      </Section>
    </>
  );
}
