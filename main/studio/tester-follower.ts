import type { PerRun, TesterState } from '../../core/api/state';
import { makeRun, type Run } from '../../core/per/runs';
import { resultOf } from '../../core/per/statistics';
import { DEFAULT_CRYSTAL_HZ, type RadioConfig } from '../../core/radio/config';
import { withSignalFigures } from '../per/tester-watch';
import type { Seat } from './bench';

interface End {
  seat: Seat;
  tester: TesterState;
}

/** One stand-alone test, from the moment a board on this computer enters it. */
interface Test {
  master: End | null;
  /** Read from a radio while the test runs. */
  config: Promise<RadioConfig | null> | null;
  shown: PerRun | null;
}

/** Shows a stand-alone test as it goes, however it was started, from whichever board knows its counts. */
export class TesterFollower {
  private test: Test | null = null;
  /** The run that each board was in when its test ended, so that what it still displays is not taken for a new one. */
  private readonly finished = new WeakMap<Seat, number>();

  constructor(
    private readonly show: (per: PerRun | null) => void,
    private readonly onRun: (run: Run) => void,
  ) {}

  follow(seats: Seat[]): void {
    const ends = seats.flatMap((seat): End[] => {
      const { tester, driver } = seat;
      if (!tester) this.finished.delete(seat);
      return tester && this.finished.get(seat) !== tester.run
        ? [{ seat, tester: withSignalFigures(driver.jobs!, tester) }]
        : [];
    });
    if (!this.test && ends.length) {
      this.test = { master: null, config: null, shown: null };
      this.show(null);
    }
    if (this.test && this.advance(this.test, ends)) {
      for (const { seat, tester } of ends)
        if (tester.phase !== 'waiting') this.finished.set(seat, tester.run);
      this.test = null;
    }
  }

  /** True when the test is over. */
  private advance(test: Test, ends: End[]): boolean {
    const [master, slave] = (['master', 'slave'] as const).map((role) =>
      ends.find(({ tester }) => tester.role === role),
    );
    const running = ends.find(({ tester }) => tester.phase === 'running');
    if (running)
      test.config ??= running.seat.driver
        .connectToStudio()
        .then(({ radio }) => radio.read(DEFAULT_CRYSTAL_HZ))
        .catch(() => null);
    const source = [slave, master].find((end) => end?.tester.result);
    const masterLeft = !master && test.master?.tester.phase === 'running';
    if (!source) {
      if (test.shown) this.show({ ...test.shown, running: false });
      test.master = master ?? null;
      return test.shown !== null || ends.length === 0;
    }

    const { packets, phase } = source.tester;
    let result = source.tester.result!;
    if (masterLeft) {
      // The slave counts time, and would take the packets that were never sent for lost ones.
      const {
        received,
        crcErrors,
        emulated,
        meanRssiDbm,
        meanLqi,
        meanFrequencyOffsetHz,
        throughputBps,
        timeline,
      } = result;
      const sent = Math.max(received + crcErrors, Math.min(result.sent, test.master!.tester.sent));
      result = resultOf(
        { sent, received, crcErrors },
        { emulated, meanRssiDbm, meanLqi, meanFrequencyOffsetHz, throughputBps, timeline, complete: false },
      );
    }
    test.master = master ?? test.master;
    const over = masterLeft || phase === 'done';
    test.shown = {
      sender: test.master?.seat.driver.id ?? null,
      receiver: slave?.seat.driver.id ?? null,
      packets,
      running: !over,
      result,
    };
    this.show(test.shown);
    if (!over) return false;
    const { length } = source.seat.driver.jobs!.status.tester;
    const facts = {
      name: 'Stand-alone PER test',
      emulated: result.emulated,
      variable: null,
      packets,
      length,
      points: [{ value: 0, result }],
    };
    void test.config?.then((config) => config && this.onRun(makeRun(config, facts)));
    return true;
  }
}
