/** The faults that a PER test can give an emulated link. */
import { InputError } from '../../../core/common/errors';
import { interfererBeside, type InterfererPlace } from '../../../core/per/sweeps';
import type { RadioConfig } from '../../../core/radio/config';
import { idealLink } from '../../../core/reception/link';
import type { Air } from '../../../emulator/air/air';

export interface ImpairmentOptions {
  offset?: number;
  crystalError?: number;
  interfererOffset?: number;
  interfererLevel?: number;
  interfererKind?: InterfererPlace['kind'];
}

export function requireUsableImpairments(options: ImpairmentOptions & { emulate?: boolean }): void {
  const { offset, crystalError, interfererOffset, interfererLevel, interfererKind } = options;
  const hasInterferer = (interfererOffset ?? interfererLevel ?? interfererKind) !== undefined;
  if (!options.emulate && (hasInterferer || (offset ?? crystalError) !== undefined)) {
    throw new InputError(
      '--offset, --crystal-error and an interferer only apply to emulated boards.',
      'Add --emulate, or leave them out.',
    );
  }
  if (hasInterferer && (interfererOffset === undefined || interfererLevel === undefined)) {
    throw new InputError(
      'An interferer needs both a place and a level.',
      'Give both, like --interferer-offset=200kHz --interferer-level=-50dBm.',
    );
  }
}

/** Moves the sender's carrier, and puts an interferer beside it. */
export function impair(air: Air, sender: string, config: RadioConfig, options: ImpairmentOptions): void {
  const { offset = 0, crystalError = 0, interfererOffset = 0, interfererLevel: powerDbm } = options;
  if (offset) air.detune(sender, offset);
  if (powerDbm === undefined) return;
  const carrierHz = idealLink(config).signal.carrierHz * (1 + crystalError / 1e6) + offset;
  const place = { offsetHz: interfererOffset, kind: options.interfererKind ?? 'same' };
  air.addInterferer(interfererBeside(config, carrierHz, place, powerDbm));
}
