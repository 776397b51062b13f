import { clamp, signedByte } from '../common/numbers';
import { type ChipName, CHIPS } from './chips';
import { type RadioConfig, setFields } from './config';
import { applyParameters, calculate, type Parameters, parametersOf } from './parameters';
import { canRamp } from './power';
import { type FieldName, getField, REG } from './registers';
import { trimHz } from './rf';
import { follows, tuningAdvice } from './tuning';

/**
 * The same link on another chip. Across the two families the frequency cannot be kept. It is then taken, with the
 * power, from `earlier` settings for the new family, or else becomes the usual one.
 */
export function withChip(config: RadioConfig, chip: ChipName, earlier?: RadioConfig): RadioConfig {
  if (chip === config.chip) return config;
  const sameFamily = CHIPS[chip].family === CHIPS[config.chip].family;
  const parameters = parametersOf(config);
  if (!canRamp(chip)) parameters.ramping = undefined;
  // Without FSCTRL0, the trim has to go into the frequency.
  if (!CHIPS[chip].registers.includes('FSCTRL0')) parameters.frequencyHz! += trimHz(config);
  const { frequencyHz, powerDbm = parameters.powerDbm } = earlier ? parametersOf(earlier) : {};
  const fresh = calculate(
    chip,
    sameFamily ? parameters : { ...parameters, frequencyHz, powerDbm, bandwidthHz: undefined },
    config.crystalHz,
  );
  const retuned = tuningAdvice(config).filter((advice) => !sameFamily || follows(config, advice));
  const kept: Partial<Record<FieldName, number>> = {};
  for (const { name, address, mask, register } of CHIPS[config.chip].fields) {
    const isFrequency = (address >= REG.FREQ2 && address <= REG.FREQ0) || (name === 'FREQOFF' && !sameFamily);
    const isTuning = retuned.some((advice) => advice.register === register && advice.mask & mask);
    const isFilter = name.startsWith('CHANBW') && !(sameFamily && CHIPS[config.chip].receives);
    if (!isFrequency && !isFilter && !isTuning && name !== 'PA_POWER')
      kept[name] = getField(config.registers, name);
  }
  // A byte that no table lists has no level to carry over, but means much the same to a sibling.
  const isUnlisted = sameFamily && parameters.powerDbm === undefined;
  if (!isUnlisted) return setFields(fresh, kept);
  return {
    ...setFields(fresh, { ...kept, PA_POWER: getField(config.registers, 'PA_POWER') }),
    paTable: config.paTable,
  };
}

/** The same link with another crystal. Starting from what was `asked` avoids rounding twice. */
export function withCrystal(config: RadioConfig, crystalHz: number, asked: Parameters = {}): RadioConfig {
  const steps = (signedByte(config.registers[REG.FSCTRL0]) * config.crystalHz) / crystalHz;
  const moved = applyParameters(
    { ...config, crystalHz },
    { ...parametersOf(config), ...asked, ramping: undefined },
  );
  // The band and the power stay, so the power bytes do.
  return { ...setFields(moved, { FREQOFF: clamp(Math.round(steps), -128, 127) }), paTable: config.paTable };
}

/** Within a family the same link; the other family's settings are of no use, so they give null. */
export function forSameFamily(config: RadioConfig, chip: ChipName): RadioConfig | null {
  return CHIPS[config.chip].family === CHIPS[chip].family ? withChip(config, chip) : null;
}
