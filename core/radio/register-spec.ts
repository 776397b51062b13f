import type { Choices } from './field-choices';

export interface FieldSpec {
  high: number;
  low: number;
  description: string;
  choices?: Choices;
}

export interface RegisterSpec<Fields = Record<string, FieldSpec>> {
  address: number;
  title: string;
  fields: Fields;
}

export function bits(high: number, low: number, description: string, choices?: Choices): FieldSpec {
  return { high, low, description, choices };
}

export function bit(position: number, description: string): FieldSpec {
  return bits(position, position, description);
}

export function byte(description: string): FieldSpec {
  return bits(7, 0, description);
}

export function register<Fields>(address: number, title: string, fields: Fields): RegisterSpec<Fields> {
  return { address, title, fields };
}
