import type { Handlers } from '../../core/api/contract';
import type { RadioConfig } from '../../core/radio/config';
import { type Radio, radioOf } from '../boards/radio';
import type { BoardList } from './board-list';
import type { Publisher } from './publisher';

type Names = 'readRadio' | 'writeRadio' | 'overrideChip' | 'readStatus' | 'strobe' | 'writeFifo' | 'readFifo';

export function radioCalls(boards: BoardList, publisher: Publisher): Pick<Handlers, Names> {
  const withRadio = <T>(
    board: string,
    work: (radio: Radio) => Promise<T>,
    settings?: RadioConfig,
  ): Promise<T> =>
    boards.claim([board], 'using the radio', async ([{ driver }]) => work(await radioOf(driver)), settings);
  return {
    readRadio: ({ board, crystalHz }) => {
      const entry = boards.get(board);
      const { arduino } = entry.driver.summary;
      // A sketch lends nobody its radio, but an emulated one can be looked into.
      if (arduino && entry.emulated && !entry.runsBridge)
        return { ...entry.hardware.radio.settings, crystalHz };
      return withRadio(board, (radio) => {
        if (arduino && radio.bus.caveat) publisher.activity('warning', `Board ${board}: ${radio.bus.caveat}`);
        return radio.read(crystalHz);
      });
    },
    writeRadio: async ({ board, config }) => {
      const readBack = await withRadio(board, (radio) => radio.write(config), config);
      publisher.activity('info', `Board ${board}: registers written and read back.`);
      return readBack;
    },
    overrideChip: ({ board, chip }) => void (boards.get(board).driver.chipOverride = chip),
    // Looking disturbs nothing, so it may go on beside a test.
    readStatus: async ({ board }) => (await radioOf(boards.get(board).driver)).readStatus(),
    strobe: ({ board, strobe }) => withRadio(board, (radio) => radio.strobe(strobe)),
    writeFifo: ({ board, bytes }) => withRadio(board, (radio) => radio.writeFifo(bytes)),
    readFifo: ({ board }) => withRadio(board, (radio) => radio.readFifo()),
  };
}
