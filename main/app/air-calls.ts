import type { Handlers } from '../../core/api/contract';
import type { PerRun, Task } from '../../core/api/state';
import { isBuiltIn, shareAir } from '../../core/boards/port';
import type { Readings, TrafficCounts } from '../../core/jobs/traffic';
import type { Run } from '../../core/per/runs';
import type { PerResult } from '../../core/per/statistics';
import type { RadioConfig } from '../../core/radio/config';
import { formatPercent } from '../../core/units/format';
import type { World } from '../../emulator/world';
import type { Board } from '../boards/board';
import { modeOf } from '../boards/engines';
import { peekSettings } from '../boards/radio';
import { sendCarrier } from '../jobs/carrier';
import { type JobControl, type Outcome, requireSuccess } from '../jobs/job';
import { measureLevel } from '../jobs/level';
import { runPerTest } from '../jobs/per/per';
import { runStandAlone } from '../jobs/per/stand-alone';
import { runSweep } from '../jobs/per/sweep';
import { receivePackets, type ReceiveRequest } from '../jobs/receive';
import { scanChannels } from '../jobs/scan';
import { sendPackets } from '../jobs/send';
import type { BoardEntry } from './board-entry';
import type { BoardList } from './board-list';
import type { Publisher } from './publisher';
import { TesterFollower } from './tester-follower';

type Names =
  'runPerTest' | 'runStandAlone' | 'runSweep' | 'sendPackets' | 'receivePackets' | 'transmit' | 'measure';

/** The calls that put radios on the air. */
export class AirCalls {
  per: PerRun | null = null;
  private readonly follower: TesterFollower;

  readonly handlers: Pick<Handlers, Names> = {
    runPerTest: ({ sender, receiver, ...request }) =>
      this.claim(
        [sender, receiver],
        'PER test',
        async ([from, to], control) => {
          const show = (result: PerResult, running = true): void => {
            this.per = { sender, receiver, packets: request.packets, running, result };
          };
          this.per = null;
          const { config, ownSettings } = request;
          // Registers that a radio already holds go with the crystal that it has.
          const own = ({ crystalHz = config.crystalHz }: BoardEntry): RadioConfig => ({
            ...config,
            crystalHz,
          });
          const ends = ownSettings && { config: own(from), receiverConfig: own(to) };
          const outcome = await runPerTest(
            from.driver,
            to.driver,
            { ...request, ...ends, world: this.world },
            { ...control, onProgress: show },
          );
          show(outcome.result, false);
          this.publishRun(outcome.run);
          return this.conclude(`${sender} → ${receiver}`, outcome);
        },
        request.ownSettings ? undefined : request.config,
      ),
    runSweep: ({ sender, receiver, ...request }) =>
      this.claim(
        [sender, receiver],
        'sweep',
        async ([from, to], control) => {
          const onProgress = (run: Run): void => this.publishRun(run);
          const outcome = await runSweep(
            from.driver,
            to.driver,
            { ...request, world: this.world },
            { ...control, onProgress },
          );
          this.publishRun(outcome.result);
          return requireSuccess(outcome);
        },
        request.config,
      ),
    // followTesters() shows its course, as it does for a test that was started with the buttons.
    runStandAlone: ({ board, ...choices }) =>
      this.claim([board], 'PER test', async ([{ driver }], control) => {
        this.conclude(`stand-alone ${choices.role} ${board}`, await runStandAlone(driver, choices, control));
      }),
    sendPackets: ({ board, ...request }) =>
      this.count(board, 'sending packets', request.config, (driver, control) =>
        sendPackets(driver, request, control),
      ),
    receivePackets: ({ board, ...request }) =>
      this.count(board, 'receiving packets', request.config, (driver, control) =>
        receivePackets(driver, { ...request, ...this.senderFor(driver, request.config) }, control),
      ),
    transmit: ({ board, ...request }) =>
      this.claim(
        [board],
        'transmitting',
        async ([{ driver }], control) => {
          requireSuccess(await sendCarrier(driver, request, control));
        },
        request.config,
      ),
    measure: ({ board, channels, ...request }) =>
      this.claim(
        [board],
        channels ? 'scanning' : 'measuring RSSI',
        async ([{ driver }], rest) => {
          const control = {
            ...rest,
            onReadings: (readings: Readings) => this.publisher.readings({ board, ...readings }),
          };
          requireSuccess<unknown>(
            await (channels
              ? scanChannels(driver, { ...request, ...channels }, control)
              : measureLevel(driver, request, control)),
          );
        },
        request.config,
      ),
  };

  constructor(
    private readonly boards: BoardList,
    private readonly world: World,
    private readonly publisher: Publisher,
  ) {
    this.follower = new TesterFollower(
      (per) => (this.per = per && { ...per, standAlone: true }),
      (run) => this.publishRun(run),
      world,
    );
  }

  followTesters(): void {
    this.follower.follow(this.boards.all);
  }

  private claim<T>(
    ids: string[],
    task: Task,
    work: (entries: BoardEntry[], control: Omit<JobControl, 'onProgress'>) => Promise<T>,
    settings?: RadioConfig,
  ): Promise<T> {
    const onNote = (text: string): void => this.publisher.activity('info', text);
    return this.boards.claim(ids, task, (entries, signal) => work(entries, { signal, onNote }), settings);
  }

  /** Shows a job's counts with its board. */
  private count(
    board: string,
    task: Task,
    settings: RadioConfig,
    job: (driver: Board, control: JobControl<TrafficCounts>) => Promise<Outcome<TrafficCounts>>,
  ): Promise<void> {
    return this.claim(
      [board],
      task,
      async ([entry], control) => {
        entry.traffic = null;
        const onProgress = (counts: TrafficCounts): void => void (entry.traffic = counts);
        onProgress(requireSuccess(await job(entry.driver, { ...control, onProgress })));
      },
      settings,
    );
  }

  /** Looks for another board here that is sending. */
  private senderFor(
    { port }: Board,
    { crystalHz }: RadioConfig,
  ): Pick<ReceiveRequest, 'senderSettings' | 'path'> {
    let sender: Board | undefined;
    return {
      senderSettings: async () => {
        const sending = this.boards.all.find(
          ({ driver }) => modeOf(driver) === 'send' && shareAir(driver.port, port),
        );
        sender = sending?.driver ?? sender;
        return sending ? peekSettings(sending.driver, crystalHz) : null;
      },
      path: () => (sender && isBuiltIn(port) ? this.world.air.pathBetween(sender.id, port.id) : undefined),
    };
  }

  private publishRun(data: Run): void {
    this.publisher.emit({ name: 'run', data });
  }

  private conclude(what: string, outcome: Outcome<PerResult>): PerResult {
    const { result } = outcome;
    if (result.sent)
      this.publisher.activity(
        'info',
        `PER ${what}${result.emulated ? ' (emulated)' : ''}: ${formatPercent(result.per)} of ${result.sent} packets.`,
      );
    return requireSuccess(outcome);
  }
}
