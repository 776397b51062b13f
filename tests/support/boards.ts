import type { ChipName } from '../../core/radio/chips';
import { type EmulatedBoard, Emulation } from '../../main/emulation/emulation';

/** Runs `work` with fresh emulated boards, each a chip with the studio firmware or a whole flash. */
export function withEmulated<T>(
  setups: (ChipName | Uint8Array)[],
  work: (boards: EmulatedBoard[], emulation: Emulation) => Promise<T>,
  seed = 1,
) {
  const emulation = new Emulation(seed);
  const boards = setups.map((setup, index) => {
    const name = String.fromCharCode(65 + index);
    return typeof setup === 'string'
      ? emulation.add({ name, chip: setup })
      : emulation.add({ name, chip: 'CC1101' }, setup);
  });
  return emulation.during(() => work(boards, emulation));
}
