import type { Handlers } from '../../core/api/contract';
import { flashToHex, mapFlash } from '../../core/firmware/backup';
import type { BackupStore } from '../firmware/backups';
import { readFlash, takeBackup } from '../firmware/probe';
import type { Bench } from './bench';

type BackupCalls = Pick<Handlers, 'getFlashMap' | 'getBackups' | 'backUp' | 'bootBackup' | 'exportBackup'>;

export function backupCalls(bench: Bench, backups: BackupStore): BackupCalls {
  return {
    getFlashMap: async ({ board }) => {
      const { emulated, driver } = bench.seat(board);
      return mapFlash(emulated?.hardware.mcu.flash.bytes ?? (await readFlash(await driver.connect())));
    },
    getBackups: () => backups.list(),
    backUp: ({ board }) =>
      bench.claim([board], 'saving a backup', async ([{ driver }]) =>
        backups.save(await takeBackup(await driver.connect())),
      ),
    bootBackup: ({ name }) => {
      const { chip, flash } = backups.open(name);
      return bench.addEmulated(chip ?? 'CC1101', flash).driver.id;
    },
    exportBackup: ({ name }) => flashToHex(backups.open(name).flash),
  };
}
