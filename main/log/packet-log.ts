import { appendFileSync } from 'node:fs';
import type { LogFormat, LogState, RecordingInfo } from '../../core/api/state';
import type { LoggedPacket } from '../../core/boards/board';
import { InputError, messageOf } from '../../core/common/errors';
import type { PacketRow } from '../../core/log/packet-rows';
import { NO_FILTER, type PacketFilter } from '../../core/log/packets';
import { readHeader } from '../../core/log/recording-format';
import { Tunings } from '../../core/log/tunings';
import type { RadioConfig } from '../../core/radio/config';
import { writing } from '../storage/writer';
import { exportLog } from './export';
import { LogView } from './log-view';
import { Recording } from './recording';
import { isAutomatic, type RecordingStore } from './recording-store';

const SCAN_MS = 12;
const REPORT_DELAY_SECONDS = 0.02;
const EXPORT_PIECE_BYTES = 512 * 1024;
/** A long recording is cut into files, so that the limit can take its oldest part. */
const FILES_IN_LIMIT = 4;

interface OpenRecording {
  name: string;
  recording: Recording;
}

/** The app's packet log: the recording that is being written, and a view of that or an earlier one. */
export class PacketLog {
  private pending: LoggedPacket[] = [];
  private waiting = 0;
  private live: OpenRecording | null = null;
  private reopened: OpenRecording | null = null;
  private filter = NO_FILTER;
  private view: LogView | null = null;
  /** Changes whenever row numbers come to mean other packets. */
  private generation = 0;
  private problem: string | null = null;
  private importing: string | null = null;
  private exporting: Generator<Buffer, void> | null = null;
  private readonly startedMs = Math.round(Date.now() - performance.now());
  private readonly tunings = new Tunings();

  constructor(private readonly store: RecordingStore) {}

  get state(): LogState {
    const { view, filter, generation, problem } = this;
    const { count = 0, rowCount: rows = 0, damaged = 0, upToDate = true } = view ?? {};
    return {
      live: this.live && { name: this.live.name, automatic: isAutomatic(this.live.name) },
      space: this.store.space,
      reopened: this.reopened?.name ?? null,
      filter,
      generation,
      count,
      rows,
      damaged,
      searching: !upToDate,
      problem,
    };
  }

  /** `config` is what the board's radio held, where that is known. */
  add(packet: LoggedPacket, config?: RadioConfig): void {
    this.tunings.note(packet, config);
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
    this.store.live.renew();
    if (this.live && this.store.reportIfMissing(this.live.name)) this.end();
    try {
      if (packets.length) this.record(packets);
    } catch (error) {
      this.problem = `Packets are not being recorded: ${messageOf(error).replace(/\.$/, '')}. Free some disk space, or delete old recordings.`;
    }
    this.store.trim([this.live?.name, this.reopened?.name]);
    this.view?.scan(SCAN_MS);
  }

  records(first: number, count: number): LoggedPacket[] {
    return this.view?.records(first, count) ?? [];
  }

  rows(first: number, count: number): PacketRow[] {
    const isOfThisRun = this.view?.recording.startedMs === this.startedMs;
    return (this.view?.rows(first, count) ?? []).map(({ sent, heard }) => ({
      sent: sent.at(0) ?? null,
      heard,
      tuning:
        (isOfThisRun && [...sent, ...heard].map((record) => this.tunings.of(record)).find(Boolean)) || null,
    }));
  }

  setFilter(filter: PacketFilter): void {
    this.filter = filter;
    this.renewView();
  }

  /** Ends the live recording, which stays on disk. The next packet starts another. */
  clear(): void {
    this.flush();
    this.end();
    this.reopen(null);
  }

  /** Writes the last packets, and leaves the live recording to other programs. */
  close(): void {
    this.flush();
    this.store.live.end();
  }

  recordings(): RecordingInfo[] {
    return this.store.list().filter(({ name }) => name !== this.live?.name);
  }

  /** Null goes back to the live recording, which never stopped. */
  reopen(name: string | null): void {
    const next =
      name === null
        ? null
        : { name, recording: Recording.open(this.store.pathOf(this.requireEarlier(name))) };
    this.reopened?.recording.close();
    this.reopened = next;
    this.renewView();
  }

  /** Copies a recording in from elsewhere. A null name begins one, and the name that it gets goes on with it. */
  importPiece(name: string | null, bytes: Buffer): string {
    if (name === null) readHeader(bytes.toString('utf8', 0, 256).split('\n')[0].trim());
    else if (name !== this.importing)
      throw new InputError('Another recording was opened meanwhile.', 'Open this one again.');
    // Appending to a file that was deleted meanwhile would make a recording without its start.
    else this.store.require(name);
    this.importing = name ?? this.store.newName('imported');
    const path = this.store.pathOf(this.importing);
    writing(path, () => appendFileSync(path, bytes));
    return this.importing;
  }

  remove(name: string): void {
    this.requireEarlier(name);
    if (this.reopened?.name === name) this.reopen(null);
    this.store.remove(name);
  }

  keep(name: string, title: string): string {
    const kept = this.store.keep(name, title);
    for (const open of [this.live, this.reopened]) if (open?.name === name) open.name = kept;
    return kept;
  }

  setLimit(limitBytes: number): void {
    this.store.setLimit(limitBytes);
    this.flush();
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

  /** The live recording is not among those that can be opened or removed. */
  private requireEarlier(name: string): string {
    if (name === this.live?.name)
      throw new InputError('That recording is still being written.', 'Clear the log to end it.');
    this.store.require(name);
    return name;
  }

  private record(packets: LoggedPacket[]): void {
    const { live } = this;
    const isFull =
      live && isAutomatic(live.name) && live.recording.size >= this.store.limitBytes / FILES_IN_LIMIT;
    const { name, recording } = live && !isFull ? live : this.begin();
    recording.append(packets);
    this.store.noteSize(name, recording.size);
    this.problem = null;
  }

  private begin(): OpenRecording {
    const name = this.store.newName('automatic');
    const recording = this.store.live.begin(name, () =>
      Recording.create(this.store.pathOf(name), this.startedMs),
    );
    this.live?.recording.close();
    this.live = { name, recording };
    if (!this.reopened) this.renewView();
    return this.live;
  }

  private end(): void {
    this.live?.recording.close();
    this.live = null;
    this.store.live.end();
    if (!this.reopened) this.renewView();
  }

  private renewView(): void {
    const shown = this.reopened ?? this.live;
    this.view = shown && new LogView(shown.recording, this.filter);
    this.exporting = null;
    this.generation++;
  }
}
