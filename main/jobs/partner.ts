/** The one-board jobs with an emulated partner at the other end, so that there is something to see. */
import { greetings, listenerConfig } from '../../core/jobs/partner-traffic';
import { planSending } from '../../core/jobs/plan';
import { type CarrierResult, packetLength, type TrafficCounts } from '../../core/jobs/traffic';
import type { PerResult } from '../../core/per/statistics';
import type { RadioConfig } from '../../core/radio/config';
import type { Board } from '../boards/board';
import { modeOf } from '../boards/engines';
import type { EngineMode } from '../boards/parts';
import { type CarrierRequest, sendCarrier } from './carrier';
import type { JobControl, Outcome } from './job';
import { measureLevel } from './level';
import { runStandAlone, type StandAloneRequest, type StandAloneOutcome } from './per/stand-alone';
import { type ReceiveRequest, receivePackets } from './receive';
import { type SendPacketsRequest, sendPackets } from './send';

const POLL_MS = 1;
/** For the last packet to be reported by its receiver. */
const SETTLE_MS = 20;

type Work<Result> = (signal: AbortSignal) => Promise<Outcome<Result>>;

/** Resolves when `work` is under way, or over. A failure is left to whoever awaits it. */
async function underWay(board: Board, mode: EngineMode, work: Promise<unknown>): Promise<void> {
  let over = false;
  void work.catch(() => {}).then(() => (over = true));
  while (!over && modeOf(board) !== mode) await board.port.clock.sleep(POLL_MS);
}

/** Runs `inner` while `board` is busy with `outer`. Whichever ends first stops the other. */
export async function alongside<Outer, Inner>(
  board: Board,
  mode: EngineMode,
  outer: Work<Outer>,
  inner: Work<Inner>,
  signal?: AbortSignal,
): Promise<{ outer: Outer; inner: Inner; failure: unknown }> {
  const [outerStop, innerStop] = [new AbortController(), new AbortController()];
  // The inner job is stopped first, so that a receiver around it hears everything that was sent.
  if (signal?.aborted) innerStop.abort();
  signal?.addEventListener('abort', () => innerStop.abort());
  const first = outer(outerStop.signal).finally(() => innerStop.abort());
  await underWay(board, mode, first);
  if (modeOf(board) !== mode) await first;
  const second = inner(innerStop.signal).finally(async () => {
    await board.port.clock.sleep(SETTLE_MS);
    outerStop.abort();
  });
  await Promise.allSettled([first, second]);
  const [a, b] = [await first, await second];
  return { outer: a.result, inner: b.result, failure: a.failure ?? b.failure };
}

export async function sendToPartner(
  board: Board,
  partner: Board,
  request: SendPacketsRequest,
  control: JobControl<TrafficCounts>,
): Promise<Outcome<TrafficCounts & { heard?: TrafficCounts }>> {
  const { config } = request;
  const length = packetLength(request);
  const listening = {
    config: listenerConfig(config),
    length,
    senderSettings: async () => planSending(config, length).config,
  };
  const { outer, inner, failure } = await alongside(
    partner,
    'receive',
    (signal) => receivePackets(partner, listening, { signal }),
    (signal) => sendPackets(board, request, { ...control, signal }),
    control.signal,
  );
  return { result: { ...inner, heard: outer }, failure };
}

/** `packets` is how many the partner sends, 0 for no end. */
export async function receiveFromPartner(
  board: Board,
  partner: Board,
  { packets, ...request }: ReceiveRequest & { packets: number },
  control: JobControl<TrafficCounts>,
): Promise<Outcome<TrafficCounts>> {
  const { config, length } = request;
  const { request: sending, sender } = greetings(config, length, packets);
  // Only what the receiver saw belongs in its list and its recording.
  partner.onPacket = () => {};
  const { outer, failure } = await alongside(
    board,
    'receive',
    (signal) =>
      receivePackets(board, { ...request, senderSettings: async () => sender }, { ...control, signal }),
    (signal) => sendPackets(partner, { config, ...sending }, { signal }),
    control.signal,
  );
  return { result: outer, failure };
}

export async function sendCarrierToPartner(
  board: Board,
  partner: Board,
  request: CarrierRequest,
  control: JobControl<CarrierResult>,
): Promise<Outcome<CarrierResult & { partnerRssiDbm?: number }>> {
  const { outer, inner, failure } = await alongside(
    partner,
    'measure',
    (signal) => measureLevel(partner, { config: request.config }, { signal }),
    (signal) => sendCarrier(board, request, { ...control, signal }),
    control.signal,
  );
  return { result: { ...inner, partnerRssiDbm: outer.maxDbm }, failure };
}

export async function whilePartnerTransmits<Result>(
  partner: Board,
  config: RadioConfig,
  work: Work<Result>,
  signal: AbortSignal,
): Promise<Outcome<Result>> {
  const transmit: Work<unknown> = (stop) =>
    sendCarrier(partner, { config, modulated: true }, { signal: stop });
  const { inner, failure } = await alongside(partner, 'transmit', transmit, work, signal);
  return { result: inner, failure };
}

export async function runStandAloneWithPartner(
  board: Board,
  partner: Board,
  request: StandAloneRequest,
  control: JobControl<PerResult>,
): Promise<StandAloneOutcome> {
  const isSlave = request.role === 'slave';
  await partner.need('radioBus');
  const partnerStop = new AbortController();
  const own = (): Promise<StandAloneOutcome> =>
    runStandAlone(board, request, control).finally(() => partnerStop.abort());
  const other = (): Promise<StandAloneOutcome> =>
    runStandAlone(
      partner,
      { ...request, partner: undefined, role: isSlave ? 'master' : 'slave' },
      { signal: partnerStop.signal },
    );
  // The slave has to be listening before the master announces the test.
  const slave = isSlave ? own() : other();
  await underWay(isSlave ? board : partner, 'receive', slave);
  return (await Promise.all([slave, isSlave ? other() : own()]))[isSlave ? 0 : 1];
}
