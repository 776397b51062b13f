/** With --emulate, a command for one board gets a second one, so that there is something to see. */
import { range } from '../../core/numbers';
import { planReceiving, planSending } from '../../core/per/plan';
import { type RadioConfig, setFields } from '../../core/radio/config';
import { LENGTH_CONFIG } from '../../core/radio/field-choices';
import { airTimeSeconds, hasLengthByte } from '../../core/radio/packet-format';
import { getField } from '../../core/radio/registers';
import { SEQUENCE_BYTES, type SendRequest } from '../../core/traffic';
import type { Board } from '../boards/board';
import type { JobKind } from '../boards/reports';
import { transmit } from '../traffic/continuous';
import { note } from './output';
import type { RadioJob } from './radio-job';

const POLL_MS = 1;
/** For the last packet to be reported by its receiver. */
const SETTLE_MS = 20;
const GREETING = 'Hello from B ';
const INTERVAL_MS = 100;

export function introduce({ board, other }: RadioJob, doing: string): void {
  note(`Board ${board.id} is emulated, and so is its partner ${other?.id}, which ${doing}.`);
}

/** Resolves when the board has taken `job` up, or `job` is over. A failure is left to whoever awaits `job`. */
export async function underWay(board: Board, kind: JobKind, job: Promise<unknown>): Promise<void> {
  let over = false;
  void job.catch(() => {}).then(() => (over = true));
  while (!over && board.jobs?.status.kind !== kind) await board.port.clock.sleep(POLL_MS);
}

/** Runs `inner` while `board` is busy with `outer`. Whichever ends first stops the other. */
export async function alongside<Outer, Inner>(
  board: Board,
  kind: JobKind,
  outer: (signal: AbortSignal) => Promise<Outer>,
  inner: (signal: AbortSignal) => Promise<Inner>,
  signal: AbortSignal,
): Promise<[Outer, Inner]> {
  const [outerStop, innerStop] = [new AbortController(), new AbortController()];
  // The inner job is stopped first, so that a receiver around it hears everything that was sent.
  if (signal.aborted) innerStop.abort();
  signal.addEventListener('abort', () => innerStop.abort());
  const first = outer(outerStop.signal).finally(() => innerStop.abort());
  await underWay(board, kind, first);
  if (board.jobs?.status.kind !== kind) await first;
  const second = inner(innerStop.signal).finally(async () => {
    await board.port.clock.sleep(SETTLE_MS);
    outerStop.abort();
  });
  await Promise.allSettled([first, second]);
  return [await first, await second];
}

/** Runs `work` while the partner, if there is one, transmits with `config`. */
export async function withSignalOnAir<T>(
  job: RadioJob,
  config: RadioConfig,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const { other, signal } = job;
  if (!other) return work(signal);
  introduce(job, `transmits on channel ${getField(config.registers, 'CHAN')}`);
  const partner = (stop: AbortSignal): Promise<void> => transmit(other, config, true, stop);
  return (await alongside(other, 'transmit', partner, work, signal))[1];
}

/** Settings that take every packet sent with `config`, given its length. */
export function listenerConfig(config: RadioConfig): RadioConfig {
  const length = hasLengthByte(config) ? { PACKET_LENGTH: 255 } : { LENGTH_CONFIG: LENGTH_CONFIG.infinite };
  return setFields(config, { ...length, ADR_CHK: 0 });
}

/** Packets that a receiver with `config` accepts, and the settings that they are sent with. */
export function greetings(
  config: RadioConfig,
  infiniteLength: number | undefined,
  count: number,
): { request: SendRequest; sender: RadioConfig } {
  const longest = planReceiving(config, infiniteLength).length;
  const length = hasLengthByte(config) ? Math.min(longest, SEQUENCE_BYTES + GREETING.length - 1) : longest;
  // An address has to come first, where the sequence number would be.
  const address = getField(config.registers, 'ADR_CHK') ? [getField(config.registers, 'DEVICE_ADDR')] : [];
  const sequence = address.length === 0 && length > SEQUENCE_BYTES;
  const text = range(length - (sequence ? SEQUENCE_BYTES : address.length)).map((index) =>
    GREETING.charCodeAt(index % GREETING.length),
  );
  const intervalMs = Math.max(INTERVAL_MS, Math.ceil(1200 * airTimeSeconds(config, length)));
  return {
    request: { payload: [...address, ...text], sequence, count, intervalMs },
    sender: planSending(config, length).config,
  };
}
