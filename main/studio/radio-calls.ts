import type { Handlers } from '../../core/api/contract';
import type { RadioAccess } from '../boards/radio-access';
import type { Bench } from './bench';
import type { Publisher } from './publisher';

type Names = 'readRadio' | 'writeRadio' | 'overrideChip' | 'readStatus' | 'strobe' | 'writeFifo' | 'readFifo';

export function radioCalls(bench: Bench, publisher: Publisher): Pick<Handlers, Names> {
  const withRadio = <T>(board: string, work: (radio: RadioAccess) => Promise<T>): Promise<T> =>
    bench.claim([board], 'using the radio', async ([{ driver }]) => work(await driver.connectToRadio()));
  return {
    readRadio: ({ board, crystalHz }) => withRadio(board, (radio) => radio.read(crystalHz)),
    writeRadio: async ({ board, config }) => {
      const readBack = await withRadio(board, (radio) => radio.write(config));
      publisher.activity('info', `Board ${board}: registers written and read back.`);
      return readBack;
    },
    overrideChip: ({ board, chip }) => void (bench.seat(board).driver.chipOverride = chip),
    // Looking disturbs nothing, so it may go on beside a test.
    readStatus: async ({ board }) => (await bench.seat(board).driver.connectToRadio()).readStatus(),
    strobe: ({ board, strobe }) => withRadio(board, (radio) => radio.strobe(strobe)),
    writeFifo: ({ board, bytes }) => withRadio(board, (radio) => radio.writeFifo(bytes)),
    readFifo: ({ board }) => withRadio(board, (radio) => radio.readFifo()),
  };
}
