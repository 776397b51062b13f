import type { PortListing } from '../../arduino/serial';
import { type BoardSummary, describeFirmware, type LoadResult } from '../../boards/board';
import type { DoctorReport, Verdict } from '../../boards/doctor';
import type { SelftestReport } from '../../boards/selftest';
import { type BackupList, describeContent } from '../../firmware/backup';
import type { ImageInfo } from '../../firmware/image';
import { hex } from '../../units/format';
import { table } from './table';

export function boardsText(boards: BoardSummary[]): string {
  if (boards.length === 0) return 'No boards found.';
  const rows = boards.map(({ id, emulated, chip, firmware, problem }) => [
    id,
    emulated ? 'emulated' : 'real',
    chip ?? 'unknown',
    [firmware && describeFirmware(firmware), problem].filter(Boolean).join('. ') || 'not answering',
  ]);
  return table([['ID', 'Kind', 'Chip', 'Firmware'], ...rows]);
}

export function portsText(ports: PortListing[]): string {
  if (ports.length === 0) return 'No serial ports found.';
  return table([
    ['Port', 'What', 'USB ID'],
    ...ports.map(({ path, description, usbId }) => [path, description, usbId ?? '']),
  ]);
}

export function doctorText({ finding, boards }: DoctorReport): string {
  const paragraph = ({ message, remedy }: Verdict, ...more: (string | null)[]): string =>
    [message, remedy, ...more].filter(Boolean).join('\n  ');
  if (finding) return paragraph(finding);
  return boards
    .map(({ finding, loading, emulated }) => paragraph(finding, loading, emulated ? 'It is emulated.' : null))
    .join('\n');
}

export function backupsText({ folder, backups }: BackupList): string {
  if (backups.length === 0) return `There are no backups in ${folder}`;
  const rows = backups.map((backup) => [
    backup.name,
    `${backup.board}${backup.emulated ? ' (emulated)' : ''}`,
    describeContent(backup),
    backup.arduino ? "an Arduino's" : backup.bootloader,
  ]);
  return `${table([['Name', 'Board', 'Holds', 'Bootloader'], ...rows])}\n\nThey are in ${folder}`;
}

export function imageText({ kind, loadable, reason, firstAddress, lastAddress, bytes }: ImageInfo): string {
  const span =
    firstAddress === null || lastAddress === null
      ? ''
      : `, from ${hex(firstAddress, 4)} to ${hex(lastAddress, 4)}`;
  return table([
    ['Kind', kind],
    ['Size', `${bytes} bytes${span}`],
    ['Loadable', `${loadable ? 'Yes' : 'No'}. ${reason}`],
  ]);
}

export function loadResultText({ emulated, bytes, pages, firmware }: LoadResult): string {
  const running = firmware
    ? `It now runs ${describeFirmware(firmware)}.`
    : 'The new firmware does not answer on USB.';
  return `Wrote ${pages === 1 ? 'one page' : `${pages} pages`} and verified ${bytes} bytes${emulated ? ' on an emulated board' : ''}. ${running}`;
}

export function selftestText({ emulated, checks }: SelftestReport): string {
  const rows = checks.map(({ outcome, claim, seen }) => [
    outcome === 'failed' ? 'FAILED' : outcome,
    `${claim}. ${seen}`,
  ]);
  const count = (wanted: string): number => checks.filter(({ outcome }) => outcome === wanted).length;
  const caveat = emulated ? ' The board is emulated, so this says nothing about hardware.' : '';
  return `${table(rows)}\n\n${count('held')} held, ${count('failed')} failed, ${count('untested')} untested.${caveat}`;
}
