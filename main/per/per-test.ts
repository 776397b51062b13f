import { InputError, JobError } from '../../core/errors';
import { clamp } from '../../core/numbers';
import { planPacketTest } from '../../core/per/plan';
import { type PerResult, summarize } from '../../core/per/statistics';
import { CHIPS } from '../../core/radio/chips';
import type { RadioConfig } from '../../core/radio/config';
import { airTimeSeconds } from '../../core/radio/packet-format';
import { rssiOffsetDb } from '../../core/radio/reception';
import type { Board, StudioConnection } from '../boards/board';

export interface PerRequest {
  config: RadioConfig;
  packets: number;
  length: number;
}

export interface PerOptions {
  signal?: AbortSignal;
  onProgress?(result: PerResult): void;
}

/** A test that fails halfway still has counts worth keeping. */
export interface PerOutcome {
  result: PerResult;
  failure?: unknown;
}

const POLL_MS = 20;
/** For the last packet to reach the receiver's count. */
const SETTLE_MS = 5;
const STALL_MS = 2000;
const HEARTBEAT_SECONDS = 0.1;
/** How far the two boards' clocks may be from the host's idea of them. */
const SKEW_SECONDS = 0.012;

/** One end of the link, with the settings that it had before the test. */
interface End extends StudioConnection {
  before: RadioConfig;
  during: RadioConfig;
}

async function prepare(board: Board, { config, length }: PerRequest): Promise<End> {
  const connection = await board.connectToStudio();
  // A stand-alone test gives the registers back when it is stopped, so that comes before reading them.
  await connection.jobs.stop();
  const { radio } = connection;
  const during = planPacketTest(radio.adapt(config), length).config;
  return { ...connection, before: await radio.read(config.crystalHz), during };
}

class PerTest {
  private readonly startedMs: number;
  /** The last result from while both boards answered. */
  latest: PerResult | null = null;
  private sendingSince: number | null = null;
  private rssiSum = 0;

  constructor(
    private readonly sender: End,
    private readonly receiver: End,
    private readonly request: PerRequest,
  ) {
    this.startedMs = sender.link.port.clock.nowMs();
  }

  async run({ signal, onProgress }: PerOptions): Promise<void> {
    const { sender, receiver } = this;
    const { packets, length } = this.request;
    const { clock, id } = sender.link.port;
    await receiver.jobs.start({ kind: 'receive', length, rssiOffsetDb: rssiOffsetDb(receiver.during) });
    await sender.jobs.start({ kind: 'send', length, count: packets });
    this.sendingSince = sender.jobs.statusTime;

    const patienceMs = STALL_MS + 2000 * airTimeSeconds(sender.during, length);
    let progress = { sent: 0, at: clock.nowMs() };
    while (sender.jobs.status.kind === 'send' && !signal?.aborted) {
      await clock.sleep(POLL_MS);
      const broken = sender.link.broken ?? receiver.link.broken;
      if (broken) throw broken;
      const { sent } = sender.jobs.status;
      if (sent !== progress.sent) progress = { sent, at: clock.nowMs() };
      if (clock.nowMs() - progress.at > patienceMs) {
        throw new JobError(
          `The radio on board ${id} does not finish its packets.`,
          'Check the settings and the module.',
        );
      }
      this.latest = this.result(false);
      onProgress?.(this.latest);
    }
    await sender.jobs.stop();
    await clock.sleep(SETTLE_MS);
    await receiver.jobs.stop();
  }

  result(finished: boolean): PerResult {
    const { port } = this.sender.link;
    const { received, crcErrors } = this.receiver.jobs.status;
    const counts = summarize({
      sent: finished ? this.sender.jobs.status.sent : this.sentSoFar(),
      received,
      crcErrors,
    });
    // The board's sum wraps at 32 bits.
    this.rssiSum += (this.receiver.jobs.status.rssiSum - this.rssiSum) >>> 0;
    const meanByte = this.rssiSum / received - 128;
    return {
      emulated: port.emulated,
      ...counts,
      meanRssiDbm: counts.received ? meanByte / 2 - rssiOffsetDb(this.receiver.during) : null,
      emulatedSeconds: port.emulated ? (port.clock.nowMs() - this.startedMs) / 1e3 : null,
      complete: finished && counts.sent === this.request.packets,
    };
  }

  /**
   * The two boards report at different moments. Until both have stopped, this counts what had surely been sent
   * when the receiver last reported, so that a packet in flight does not show as lost.
   */
  private sentSoFar(): number {
    if (this.sendingSince === null) return 0;
    const [from, to] = [this.sender.jobs, this.receiver.jobs];
    const rate = from.status.sent / Math.max(from.statusTime - this.sendingSince, SKEW_SECONDS);
    const lag = Math.max(from.statusTime - to.statusTime, -HEARTBEAT_SECONDS) + SKEW_SECONDS;
    const surely = Math.floor(from.status.sent - rate * lag) - 1;
    return clamp(
      surely,
      Math.min(to.status.received + to.status.crcErrors, this.request.packets),
      this.request.packets,
    );
  }
}

/** Sends packets from one board to another and counts them. Both radios get their own settings back afterwards. */
export async function runPerTest(
  from: Board,
  to: Board,
  request: PerRequest,
  options: PerOptions = {},
): Promise<PerOutcome> {
  if (from === to) throw new InputError('A PER test needs two different boards.', 'Choose another receiver.');
  if (from.port.emulated !== to.port.emulated) {
    throw new InputError(
      'A real board and an emulated one cannot hear each other.',
      'Choose two of the same kind.',
    );
  }
  const [sender, receiver] = await Promise.all([prepare(from, request), prepare(to, request)]);
  if (!CHIPS[receiver.radio.chip].receives) {
    throw new InputError(
      `The ${receiver.radio.chip} on board ${to.id} cannot receive.`,
      'Make it the sender.',
    );
  }
  let outcome: PerOutcome;
  try {
    for (const { radio, during } of [sender, receiver]) await radio.write(during);
    const test = new PerTest(sender, receiver, request);
    outcome = await test.run(options).then(
      () => ({ result: test.result(true) }),
      (failure) => ({ result: test.latest ?? test.result(false), failure }),
    );
  } finally {
    // Writing also stops a job. A board that has gone cannot be restored, and must not keep the other from it.
    await Promise.allSettled([sender, receiver].map(({ radio, before }) => radio.write(before)));
  }
  return outcome;
}
