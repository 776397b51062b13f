import type { Events, StudioEvent } from '../../core/api/contract';
import type { Activity } from '../../core/api/state';
import type { LoggedPacket } from '../../core/board';

/** More than a screen refresh can use; beyond it packets are counted, not passed on. */
const MAX_BATCH = 1000;

/** Turns a stream of changes into a few events a second. */
export class Publisher {
  private packets: LoggedPacket[] = [];
  private skipped = 0;
  private readonly serialBytes = new Map<string, string>();
  private readonly published = new Map<string, string>();

  constructor(private readonly emit: (event: StudioEvent) => void) {}

  packet(packet: LoggedPacket): void {
    if (this.packets.length < MAX_BATCH) this.packets.push(packet);
    else this.skipped++;
  }

  serial(board: string, byte: number): void {
    this.serialBytes.set(board, (this.serialBytes.get(board) ?? '') + String.fromCharCode(byte));
  }

  activity(level: Activity['level'], text: string): void {
    this.emit({ name: 'activity', data: { time: Date.now(), level, text } });
  }

  /** Sends whichever of the two has changed, and the packets that have gathered. */
  flush(state: Events['state'], panels: Events['panels']): void {
    this.ifChanged({ name: 'state', data: state });
    this.ifChanged({ name: 'panels', data: panels });
    this.packets.sort((a, b) => a.seconds - b.seconds);
    if (this.packets.length)
      this.emit({ name: 'packets', data: { packets: this.packets, skipped: this.skipped } });
    for (const [board, bytes] of this.serialBytes) this.emit({ name: 'serial', data: { board, bytes } });
    this.serialBytes.clear();
    this.packets = [];
    this.skipped = 0;
  }

  private ifChanged(event: StudioEvent): void {
    const text = JSON.stringify(event.data);
    if (this.published.get(event.name) !== text) this.emit(event);
    this.published.set(event.name, text);
  }
}
