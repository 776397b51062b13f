import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { LogFormat, LogState, RecordingInfo } from '../../core/api/state';
import type { LoggedPacket } from '../../core/board';
import { InputError, messageOf } from '../../core/errors';
import { quoted } from '../../core/format';
import { NO_FILTER, type PacketFilter } from '../../core/log/packets';
import { readHeader, RECORDING_EXTENSION } from '../../core/log/recording-format';
import { exportLog } from './export';
import { LogView } from './log-view';
import { Recording } from './recording';

const SCAN_MS = 12;
const REPORT_DELAY_SECONDS = 0.02;
const EXPORT_PIECE_BYTES = 512 * 1024;

/** The app's packet log: the recording that is being written, and a view of that or an earlier one. */
export class PacketLog {
  private pending: LoggedPacket[] = [];
  private waiting = 0;
  private live: { name: string; recording: Recording } | null = null;
  private reopened: { name: string; recording: Recording } | null = null;
  private filter = NO_FILTER;
  private view: LogView | null = null;
  /** Changes whenever row numbers come to mean other packets. */
  private generation = 0;
  private problem: string | null = null;
  private importing: string | null = null;
  private exporting: Generator<Buffer, void> | null = null;
  private namedMs = 0;
  private readonly startedMs = Date.now() - performance.now();

  constructor(private readonly folder: string) {}

  get state(): LogState {
    const { view, filter, generation, problem } = this;
    const { count = 0, damaged = 0, upToDate = true } = view ?? {};
    return {
      reopened: this.reopened?.name ?? null,
      filter,
      generation,
      count,
      damaged,
      searching: !upToDate,
      problem,
    };
  }

  add(packet: LoggedPacket): void {
    this.pending.push(packet);
  }

  /** Writes what has gathered, and brings the view nearer to the end of its file. */
  flush(moreToCome = false): void {
    // Boards report with different delays, so while packets keep coming the newest wait a turn for older ones.
    const arriving = moreToCome && this.pending.length > this.waiting;
    const newest = this.pending.sort((a, b) => a.seconds - b.seconds).at(-1)?.seconds ?? 0;
    const settled = arriving
      ? this.pending.findIndex(({ seconds }) => seconds > newest - REPORT_DELAY_SECONDS)
      : Infinity;
    const packets = this.pending.splice(0, settled);
    this.waiting = this.pending.length;
    try {
      if (packets.length) (this.live ?? this.begin()).recording.append(packets);
      if (packets.length) this.problem = null;
    } catch (error) {
      this.problem = `Packets are not being recorded: ${messageOf(error).replace(/\.$/, '')}. Free some disk space, or delete old recordings.`;
    }
    this.view?.scan(SCAN_MS);
  }

  rows(first: number, count: number): LoggedPacket[] {
    return this.view?.rows(first, count) ?? [];
  }

  setFilter(filter: PacketFilter): void {
    this.filter = filter;
    this.renewView();
  }

  /** Ends the live recording, which stays on disk. The next packet starts another. */
  clear(): void {
    this.flush();
    this.live?.recording.close();
    this.live = null;
    this.reopen(null);
  }

  recordings(): RecordingInfo[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    return names
      .filter((name) => name.endsWith(RECORDING_EXTENSION) && name !== this.live?.name)
      .sort()
      .reverse()
      .map((name) => ({ name, bytes: statSync(join(this.folder, name)).size }));
  }

  /** Null goes back to the live recording, which never stopped. */
  reopen(name: string | null): void {
    const next = name === null ? null : { name, recording: Recording.open(this.pathOf(name)) };
    this.reopened?.recording.close();
    this.reopened = next;
    this.renewView();
  }

  /** Copies a recording in from elsewhere. A null name begins one, and the name that it gets goes on with it. */
  importPiece(name: string | null, bytes: Buffer): string {
    if (name === null) readHeader(bytes.toString('utf8', 0, 256).split('\n')[0].trim());
    else if (name !== this.importing)
      throw new InputError('Another recording was opened meanwhile.', 'Open this one again.');
    this.importing = name ?? this.newName();
    appendFileSync(join(this.folder, this.importing), bytes);
    return this.importing;
  }

  remove(name: string): void {
    const path = this.pathOf(name);
    if (this.reopened?.name === name) this.reopen(null);
    rmSync(path);
  }

  /** A format starts an export of what the view shows, and null goes on with it. */
  exportPiece(format: LogFormat | null): { base64: string; done: boolean } {
    if (format && this.view) this.exporting = exportLog(this.view.recording, this.filter, format);
    if (!this.exporting)
      throw new InputError('The log is empty, or changed during the export.', 'Export it again.');
    const pieces: Buffer[] = [];
    const deadline = performance.now() + 4 * SCAN_MS;
    for (let size = 0; this.exporting && size < EXPORT_PIECE_BYTES && performance.now() < deadline;) {
      const piece = this.exporting.next();
      if (piece.done) this.exporting = null;
      else size += pieces[pieces.push(piece.value) - 1].length;
    }
    return { base64: Buffer.concat(pieces).toString('base64'), done: !this.exporting };
  }

  /** The page names recordings, never paths: only what is in the list can be reached. */
  private pathOf(name: string): string {
    if (this.recordings().some((known) => known.name === name)) return join(this.folder, name);
    throw new InputError(`There is no recording ${quoted(name)}.`, 'Choose one from the list.');
  }

  private newName(): string {
    // Two recordings that begin in one millisecond still need two names.
    this.namedMs = Math.max(Date.now(), this.namedMs + 1);
    mkdirSync(this.folder, { recursive: true });
    return `${new Date(this.namedMs).toISOString().replace('T', ' ').replaceAll(':', '.').slice(0, -1)}${RECORDING_EXTENSION}`;
  }

  private begin(): { recording: Recording } {
    const name = this.newName();
    this.live = { name, recording: Recording.create(join(this.folder, name), Math.round(this.startedMs)) };
    if (!this.reopened) this.renewView();
    return this.live;
  }

  private renewView(): void {
    const shown = this.reopened ?? this.live;
    this.view = shown && new LogView(shown.recording, this.filter);
    this.exporting = null;
    this.generation++;
  }
}
