import { InputError } from '../../core/errors';
import { diagnose } from '../../core/per/diagnosis';
import { MAX_PACKET_LENGTH, planReceiving, planSending } from '../../core/per/plan';
import type { RadioConfig } from '../../core/radio/config';
import { packetLength, SEQUENCE_BYTES, type SendRequest, type TrafficCounts } from '../../core/traffic';
import type { Board } from '../boards/board';
import { borrowRadio, type Loan, poll } from './borrow';
import { SignalWatch } from './signal-watch';

export interface TrafficOptions {
  signal?: AbortSignal;
  onProgress?(counts: TrafficCounts): void;
}

export interface ReceiveRequest {
  /** Needed in infinite length mode. */
  length?: number;
  /** Stops after that many good packets, or that long. */
  count?: number;
  seconds?: number;
  /** Gives the settings of the board that is thought to be sending, if there is one. */
  senderSettings?(): Promise<RadioConfig | null>;
}

/** How long a receiver waits for a good packet before it says why there may be none. */
const PATIENCE_MS = 1500;
/** How often it looks for the sender meanwhile, which may have finished by then. */
const LOOK_MS = 200;

function countsOf({ link, jobs }: Loan, diagnosis: string[] = []): TrafficCounts {
  const { sent, received, crcErrors, fifoErrors, dropped } = jobs.status;
  return {
    emulated: link.port.emulated,
    sent,
    received,
    crcErrors,
    fifoErrors,
    droppedReports: dropped,
    diagnosis,
  };
}

export function sendPackets(
  board: Board,
  config: RadioConfig,
  request: SendRequest,
  { signal, onProgress }: TrafficOptions = {},
): Promise<TrafficCounts> {
  const { payload, sequence, count, intervalMs } = request;
  const length = packetLength(request);
  if (length < 1 || length > MAX_PACKET_LENGTH) {
    throw new InputError(`The packet would have ${length} bytes.`, `Give it 1 to ${MAX_PACKET_LENGTH}.`);
  }
  return borrowRadio(board, { config, plan: (own) => planSending(own, length) }, async (loan) => {
    const { jobs, plan } = loan;
    const isRandom = typeof payload === 'number';
    const bytes = isRandom ? [] : [...Array<number>(sequence ? SEQUENCE_BYTES : 0).fill(0), ...payload];
    const flags = [...(isRandom ? (['random'] as const) : []), ...(sequence ? (['sequence'] as const) : [])];
    await jobs.start({ kind: 'send', config: plan.config, length, count, intervalMs, flags, payload: bytes });
    await poll([loan], signal, () => {
      onProgress?.(countsOf(loan));
      return jobs.status.kind !== 'send';
    });
    await jobs.stop();
    return countsOf(loan);
  });
}

export function receivePackets(
  board: Board,
  config: RadioConfig,
  request: ReceiveRequest,
  { signal, onProgress }: TrafficOptions = {},
): Promise<TrafficCounts> {
  const { count = Infinity, seconds = Infinity, senderSettings } = request;
  return borrowRadio(
    board,
    { config, mustReceive: true, plan: (own) => planReceiving(own, request.length) },
    async (loan) => {
      const { jobs, plan, link } = loan;
      const { clock } = link.port;
      const watch = new SignalWatch(loan);
      const started = clock.nowMs();
      let [diagnosis, diagnosedAt, good]: [string[], number, number] = [[], started, 0];
      let [sender, lookedAt]: [RadioConfig | null, number] = [null, started];
      const explain = (): string[] =>
        diagnose({
          sender,
          receiver: plan.config,
          crcErrors: jobs.status.crcErrors,
          peakRssiDbm: watch.peakDbm,
          quietRssiDbm: null,
        });

      jobs.watcher = { onPacket: ({ crcOk, rssiDbm }) => (crcOk ? good++ : watch.note(rssiDbm!)) };
      await jobs.start({ kind: 'receive', config: plan.config, length: plan.length });
      await poll([loan], signal, async () => {
        if (good > 0) diagnosis = [];
        else await watch.sample();
        if (good === 0 && clock.nowMs() - lookedAt > LOOK_MS)
          [sender, lookedAt] = [(await senderSettings?.()) ?? sender, clock.nowMs()];
        if (good === 0 && clock.nowMs() - diagnosedAt > PATIENCE_MS)
          [diagnosis, diagnosedAt] = [explain(), clock.nowMs()];
        onProgress?.(countsOf(loan, diagnosis));
        return Math.max(good, jobs.status.received) >= count || clock.nowMs() - started >= 1e3 * seconds;
      });
      await jobs.stop();
      if (jobs.status.received) return countsOf(loan);
      sender = (await senderSettings?.()) ?? sender;
      return countsOf(loan, explain());
    },
  );
}
