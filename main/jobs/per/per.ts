import { shareAir } from '../../../core/boards/port';
import { InputError, JobError } from '../../../core/common/errors';
import { clamp } from '../../../core/common/numbers';
import { Judge, type Judgement, type TestedEnd } from '../../../core/findings/judge';
import type { GivenSettings } from '../../../core/findings/rule';
import { planPacketTest } from '../../../core/jobs/plan';
import { dwellMs } from '../../../core/jobs/traffic';
import { type Run, singleRun } from '../../../core/per/runs';
import { type PerResult, resultOf } from '../../../core/per/statistics';
import { countPacket, NO_TOTALS, pointBetween, Timeline, type Totals } from '../../../core/per/timeline';
import { differences } from '../../../core/radio/compare';
import type { RadioConfig } from '../../../core/radio/config';
import { airTimeSeconds } from '../../../core/radio/packet-format';
import { toSettings } from '../../../core/settings/settings';
import type { World } from '../../../emulator/world';
import type { Board } from '../../boards/board';
import type { EnginePacket } from '../../boards/parts';
import type { JobControl, Outcome } from '../job';
import { poll, type RadioRequest, type RadioSetup, withRadio } from '../radio-setup';
import { SignalWatch } from '../signal-watch';
import { conditionsNow, pathOf, stateOf, type TestEnds } from './conditions';

export interface PerRequest extends RadioRequest {
  /** Other settings for the receiver. */
  receiverConfig?: RadioConfig;
  /** Tests with the registers that each board already has, in place of `config`. */
  ownSettings?: boolean;
  packets: number;
  length: number;
  /** What is known of the files that the settings came from. */
  sources?: Partial<Record<'sender' | 'receiver', Omit<GivenSettings, 'config'>>>;
  /** That of emulated boards, whose conditions then need no guessing. */
  world?: World;
}

export interface PerOutcome extends Outcome<PerResult> {
  run: Run;
}

/** For the last packet to reach the receiver's count. */
const SETTLE_MS = 5;
const STALL_MS = 2000;
const HEARTBEAT_SECONDS = 0.1;
/** How far the two boards' clocks may be from the host's idea of them. */
const SKEW_SECONDS = 0.012;
/** From this PER up, the result says why. */
const POOR_PER = 0.1;

class PerTest {
  /** The last result from while both boards answered. */
  latest: PerResult;
  /** In the window, the air can be changed while a test runs. */
  conditionsChanged = false;
  private readonly startedMs: number;
  private sendingSince: number | null = null;
  private quietRssiDbm: number | null = null;
  private readonly totals: Totals = { ...NO_TOTALS };
  private readonly timeline: Timeline;
  private readonly watch: SignalWatch;
  private judge?: { conditions: string; judge: Judge };

  constructor(
    private readonly sender: RadioSetup,
    private readonly receiver: RadioSetup,
    private readonly request: PerRequest,
    private readonly ends: TestEnds,
  ) {
    const { clock, emulated } = sender.port;
    this.startedMs = clock.nowMs();
    this.timeline = new Timeline(request.length);
    this.watch = new SignalWatch(receiver);
    this.latest = resultOf({ sent: 0, received: 0, crcErrors: 0 }, { emulated, complete: false });
  }

  async run({ signal, onProgress, onFindings }: JobControl<PerResult>): Promise<PerResult> {
    const { sender, receiver } = this;
    const { packets, length } = this.request;
    const { clock, id } = sender.port;
    onFindings?.(this.judgement(false).findings);
    const onPacket = (packet: EnginePacket): void => this.count(packet);
    await receiver.engine.receive({ config: receiver.plan.config, length, onlyPattern: true, onPacket });
    await clock.sleep(dwellMs(receiver.plan.config));
    this.quietRssiDbm = await this.watch.sample();
    const { pace } = receiver.engine;
    await sender.engine.send({
      config: sender.plan.config,
      payload: 'pattern',
      length,
      count: packets,
      pace,
    });
    this.sendingSince = sender.engine.status.seconds;

    const patienceMs = STALL_MS + 2000 * airTimeSeconds(sender.plan.config, length);
    let [progress, reportedAt] = [{ tries: 0, at: clock.nowMs() }, 0];
    await poll(sender.port, [receiver.engine, sender.engine], signal, async () => {
      const { sent, fifoErrors, mode } = sender.engine.status;
      if (sent + fifoErrors !== progress.tries) progress = { tries: sent + fifoErrors, at: clock.nowMs() };
      if (clock.nowMs() - progress.at > patienceMs) {
        throw new JobError(
          `The radio on board ${id} does not finish its packets.`,
          'Check the settings and the module.',
        );
      }
      if (this.totals.reported === 0) await this.watch.sample();
      if (receiver.engine.status.seconds !== reportedAt) {
        this.latest = this.result(false);
        onProgress?.(this.latest);
      }
      reportedAt = receiver.engine.status.seconds;
      return mode !== 'send';
    });
    const last = sender.engine.status;
    const [wasSending, lastSeconds] = [last.mode === 'send', last.seconds];
    await sender.engine.stop();
    // A sender that is stopped has gone on since its last report, and those packets are counted.
    const seconds = (wasSending ? sender.engine.status.seconds : lastSeconds) - this.sendingSince;
    await clock.sleep(SETTLE_MS);
    await receiver.engine.stop();
    return this.result(true, Math.max(seconds, this.totals.seconds));
  }

  private count(packet: EnginePacket): void {
    this.watch.note(packet.rssiDbm!);
    if (packet.crcOk) countPacket(this.totals, packet);
  }

  private result(
    finished: boolean,
    seconds = this.receiver.engine.status.seconds - this.sendingSince!,
  ): PerResult {
    const { sender, receiver, request } = this;
    const { clock, emulated } = sender.port;
    const { received, crcErrors, meanRssiDbm, droppedReports } = receiver.engine.status;
    const sent = finished ? sender.engine.status.sent : this.sentSoFar();
    this.timeline.add({ ...Object.assign(this.totals, { seconds, sent, received }) });
    const overall = pointBetween(NO_TOTALS, this.totals, request.length);
    const failed = sent - received >= POOR_PER * sent && sent >= (finished ? 1 : 10);
    return resultOf(
      { sent, received, crcErrors },
      {
        emulated,
        meanRssiDbm,
        emulatedSeconds: emulated ? (clock.nowMs() - this.startedMs) / 1e3 : null,
        complete: finished && sent === request.packets,
        meanLqi: overall.lqi,
        meanFrequencyOffsetHz: overall.frequencyOffsetHz,
        throughputBps: seconds > 0 ? overall.throughputBps : null,
        droppedReports: droppedReports + sender.engine.status.droppedReports,
        ...this.judgement(failed),
        overrides: { sender: sender.plan.overrides, receiver: receiver.plan.overrides },
        timeline: this.timeline.points,
        ...(sender.engine.kind === 'host' && {
          hostEngine: { repeatedPackets: sender.engine.status.fifoErrors },
        }),
      },
    );
  }

  private judgement(failed: boolean): Judgement {
    const { sender, receiver, request } = this;
    const conditions = stateOf(this.ends);
    if (this.judge?.conditions !== conditions) {
      const path = pathOf(this.ends);
      this.conditionsChanged = this.judge !== undefined;
      const end = ({ given, plan, locked }: RadioSetup, source = {}): TestedEnd => ({
        ...source,
        config: given,
        planned: plan.config,
        locked,
      });
      const ends = {
        sender: end(sender, request.sources?.sender),
        receiver: end(receiver, request.sources?.receiver),
      };
      this.judge = {
        conditions,
        judge: new Judge({ ...ends, emulated: sender.port.emulated, path, payloadBytes: request.length }),
      };
    }
    const { crcErrors } = receiver.engine.status;
    return this.judge.judge.judge(
      failed ? { crcErrors, peakRssiDbm: this.watch.peakDbm, quietRssiDbm: this.quietRssiDbm } : undefined,
    );
  }

  /**
   * The two boards report at different moments. Until both have stopped, this counts what had surely been sent
   * when the receiver last reported, so that a packet in flight does not show as lost.
   */
  private sentSoFar(): number {
    const [from, to] = [this.sender.engine, this.receiver.engine];
    const rate = from.status.sent / Math.max(from.status.seconds - this.sendingSince!, SKEW_SECONDS);
    const lag = Math.max(from.status.seconds - to.status.seconds, -HEARTBEAT_SECONDS) + SKEW_SECONDS;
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
  control: JobControl<PerResult> = {},
): Promise<PerOutcome> {
  if (from === to) throw new InputError('A PER test needs two different boards.', 'Choose another receiver.');
  if (!shareAir(from.port, to.port)) {
    throw new InputError(
      from.port.emulated && to.port.emulated
        ? 'Boards of two different emulations cannot hear each other.'
        : 'A real board and an emulated one cannot hear each other.',
      'Choose two of the same kind.',
    );
  }
  const { config, receiverConfig = config, ownSettings, length } = request;
  const needs = {
    ...request,
    keepOwn: ownSettings,
    evenUnlocked: true,
    plan: (own: RadioConfig) => planPacketTest(own, length),
  };
  return withRadio(to, { ...needs, config: receiverConfig, mode: 'receive' }, control, (receiver) => {
    // Only the host engine can wait for a receiver that may fall behind.
    const engine = receiver.engine.pace ? 'host' : request.engine;
    return withRadio(from, { ...needs, engine, mode: 'send' }, control, async (sender) => {
      const ends = { sender: from, receiver: to, world: request.world };
      const conditions = conditionsNow(ends, sender.given, ownSettings ? 'boards' : 'given');
      const test = new PerTest(sender, receiver, request, ends);
      const outcome = await test.run(control).then(
        (result) => ({ result }),
        (failure) => ({ result: test.latest, failure }),
      );
      const used = ownSettings ? sender.given : config;
      if (test.conditionsChanged) conditions.changedMeanwhile = true;
      const run = singleRun(`PER test ${from.id} to ${to.id}`, used, request, outcome.result, conditions);
      const isOwn = ownSettings || receiverConfig !== config;
      if (isOwn && (differences(used, receiver.given).length || used.crystalHz !== receiver.given.crystalHz))
        run.receiverSettings = toSettings({ config: receiver.given, name: `Receiver ${to.id}` });
      return { ...outcome, run };
    });
  });
}
