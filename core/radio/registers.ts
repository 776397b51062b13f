import { CONFIG_REGISTERS } from './config-registers';
import type { FieldSpec, RegisterSpec } from './register-spec';

type Table = typeof CONFIG_REGISTERS;
export type RegisterName = keyof Table;
export type FieldName = { [Name in RegisterName]: keyof Table[Name]['fields'] }[RegisterName];

/** Configuration register values, indexed by address. */
export type RegisterImage = ArrayLike<number>;

export interface Field extends FieldSpec {
  name: FieldName;
  register: RegisterName;
  address: number;
  mask: number;
}

export const REGISTER_NAMES = Object.keys(CONFIG_REGISTERS) as RegisterName[];
export const REGISTER_COUNT = REGISTER_NAMES.length;
export const PATABLE_SIZE = 8;

/** Addresses by datasheet name. */
export const REG = Object.fromEntries(
  REGISTER_NAMES.map((name) => [name, CONFIG_REGISTERS[name].address]),
) as Record<RegisterName, number>;

export function maskOf({ high, low }: FieldSpec): number {
  return ((2 << (high - low)) - 1) << low;
}

export const FIELDS = Object.fromEntries(
  REGISTER_NAMES.flatMap((register) => {
    const { address, fields }: RegisterSpec = CONFIG_REGISTERS[register];
    return Object.entries(fields).map(([name, spec]) => [
      name,
      { ...spec, name, register, address, mask: maskOf(spec) },
    ]);
  }),
) as Record<FieldName, Field>;

export function valueOf(registers: RegisterImage, { address, mask, low }: Field): number {
  return (registers[address] & mask) >> low;
}

export function getField(registers: RegisterImage, name: FieldName): number {
  return valueOf(registers, FIELDS[name]);
}

export function withFields(registers: RegisterImage, values: Partial<Record<FieldName, number>>): number[] {
  const result = Array.from(registers);
  for (const [name, value] of Object.entries(values)) {
    const { address, mask, low } = FIELDS[name as FieldName];
    result[address] = (result[address] & ~mask) | ((value << low) & mask);
  }
  return result;
}

/** Calibration rewrites these, so a read-back may differ there from what was written. */
export const CALIBRATED_FIELDS: readonly FieldName[] = [
  'FSCAL3[3:0]',
  'VCO_CORE_H_EN',
  'FSCAL2[4:0]',
  'FSCAL1[5:0]',
];
