import type { Handlers, ImageSource } from '../../core/api/contract';
import { sketchIn } from '../../core/arduino/flash';
import type { ClockHz } from '../../core/arduino/wiring';
import type { LoadResult } from '../../core/boards/board';
import { readingFrom } from '../../core/common/errors';
import { applicationIn } from '../../core/firmware/backup';
import { inspectImage, requireLoadable } from '../../core/firmware/image';
import { formatIntelHex, type Memory, parseIntelHex } from '../../core/firmware/intel-hex';
import { keptBits, withSettings } from '../../core/firmware/settings-block';
import type { RadioConfig } from '../../core/radio/config';
import type { Board } from '../boards/board';
import type { Emulation } from '../emulation/emulation';
import { BRIDGE, bridgeImage } from '../firmware/arduino';
import { bundledImage, standaloneImage } from '../firmware/bundled';
import { BackupGuard } from '../firmware/guard';
import { loadBridge, type LoadControl, loadFirmware, restoreBackup } from '../jobs/load';
import type { BackupStore } from '../storage/backups';
import type { BoardList } from './board-list';
import type { Publisher } from './publisher';
import type { UnfinishedLoads } from './unfinished-loads';

type FirmwareCalls = Pick<
  Handlers,
  'inspectImage' | 'getKeptBits' | 'loadFirmware' | 'exportImage' | 'restoreBackup' | 'answerConsent'
>;

const nameOf = (source: ImageSource): string =>
  'bundled' in source ? `the ${source.bundled} firmware` : source.name;

function imageOf(source: ImageSource, config?: RadioConfig, clockHz: ClockHz = 16e6): Memory {
  const image =
    'bundled' in source
      ? source.bundled === BRIDGE
        ? bridgeImage(clockHz)
        : bundledImage(source.bundled)
      : readingFrom(source.name, () => parseIntelHex(source.text));
  return config ? withSettings(image, config) : image;
}

export function firmwareCalls(
  boards: BoardList,
  emulation: Emulation,
  publisher: Publisher,
  backups: BackupStore,
  unfinished: UnfinishedLoads,
): FirmwareCalls {
  const guard = new BackupGuard(backups, (request) => boards.get(request.board).askConsent(request));
  const load = (
    board: string,
    name: string,
    memory: Memory,
    job = (driver: Board, control: LoadControl) => loadFirmware(driver, memory, control),
  ): Promise<LoadResult> => {
    const { arduino } = boards.get(board).driver.summary;
    readingFrom(name, () => (arduino ? sketchIn(memory) : requireLoadable(memory)));
    return boards.claim([board], 'loading firmware', async ([entry], signal) => {
      // What the owner of a real board would do by hand when its firmware blocks USB.
      if (entry.emulated && !arduino && !entry.driver.summary.firmware)
        await emulation.forceBootloader({ hardware: entry.smartRf04 });
      const result = await job(entry.driver, {
        guard,
        signal,
        onProgress: (progress) => (entry.load = progress),
        onNote: (text) => publisher.activity('warning', `Board ${board}: ${text}`),
        onBegin: (backup) => unfinished.begin({ board, image: name, backup }),
      })
        .catch((error) => {
          unfinished.end(board, 'failed');
          throw error;
        })
        .finally(() => entry.loads++);
      unfinished.end(board, 'loaded');
      entry.program =
        arduino && entry.emulated && result.firmware?.kind !== 'bridge' ? name.slice(0, 260) : null;
      publisher.activity('info', `Board ${board}: loaded and verified ${name}, ${result.bytes} bytes.`);
      return result;
    });
  };
  return {
    inspectImage: ({ image }) => inspectImage(imageOf(image)),
    getKeptBits: ({ image }) => keptBits(imageOf(image)),
    exportImage: ({ image, config, standalone, clockHz }) => {
      const memory = imageOf(image, config, clockHz);
      return formatIntelHex(standalone ? standaloneImage(memory) : memory);
    },
    loadFirmware: async ({ board, image, config }) => {
      const isBridge = 'bundled' in image && image.bundled === BRIDGE;
      const result = await load(
        board,
        nameOf(image),
        imageOf(image, config),
        isBridge ? (driver, control) => loadBridge(driver, undefined, control) : undefined,
      );
      if (config && keptBits(imageOf(image))) boards.get(board).fitCrystal(config);
      return result;
    },
    restoreBackup: ({ board, name }) => {
      const backup = backups.open(name);
      return load(board, `backup ${name}`, applicationIn(backup.flash), (driver, control) =>
        restoreBackup(driver, backup, control),
      );
    },
    answerConsent: ({ board, agreed }) => boards.get(board).question?.answer(agreed),
  };
}
