import type { PerRun } from '../../core/api/state';
import type { Conditions } from '../../core/per/conditions';
import { type Run, singleRun } from '../../core/per/runs';
import { resultOf } from '../../core/per/statistics';
import { DEFAULT_CRYSTAL_HZ, type RadioConfig } from '../../core/radio/config';
import type { World } from '../../emulator/world';
import type { TesterReport } from '../boards/parts';
import { peekSettings } from '../boards/radio';
import { conditionsNow, stateOf, type TestEnds } from '../jobs/per/conditions';
import type { BoardEntry } from './board-entry';

interface End {
  entry: BoardEntry;
  tester: TesterReport;
}

/** One stand-alone test, from the moment a board on this computer enters it. */
interface Test {
  master: End | null;
  /** Read from a radio while the test runs. */
  config: Promise<RadioConfig | null> | null;
  /** From when its packets began to be counted. */
  start: { ends: TestEnds; state: string; conditions: Promise<Conditions | null> } | null;
  shown: PerRun | null;
}

/** Shows a stand-alone test as it goes, however it was started, from whichever board knows its counts. */
export class TesterFollower {
  private test: Test | null = null;
  /** The run that each board was in when its test ended, so that what it still displays is not taken for a new one. */
  private readonly finished = new WeakMap<BoardEntry, number>();

  constructor(
    private readonly show: (per: PerRun | null) => void,
    private readonly onRun: (run: Run) => void,
    private readonly world?: World,
  ) {}

  follow(entries: BoardEntry[]): void {
    const ends = entries.flatMap((entry): End[] => {
      const tester = entry.driver.reporting.panel?.followTester();
      if (!tester) this.finished.delete(entry);
      return tester && this.finished.get(entry) !== tester.run ? [{ entry, tester }] : [];
    });
    if (!this.test && ends.length) {
      this.test = { master: null, config: null, start: null, shown: null };
      this.show(null);
    }
    if (this.test && this.advance(this.test, ends)) {
      for (const { entry, tester } of ends)
        if (tester.phase !== 'waiting') this.finished.set(entry, tester.run);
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
      test.config ??= peekSettings(running.entry.driver, running.entry.crystalHz ?? DEFAULT_CRYSTAL_HZ);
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
    if (test.config) test.start ??= this.begin(test, slave);
    const over = masterLeft || phase === 'done';
    test.shown = {
      sender: test.master?.entry.driver.id ?? null,
      receiver: slave?.entry.driver.id ?? null,
      packets,
      running: !over,
      result,
    };
    this.show(test.shown);
    if (!over || !test.start) return over;
    const changed = stateOf(test.start.ends) !== test.start.state && { changedMeanwhile: true as const };
    void Promise.all([test.config, test.start.conditions]).then(([config, conditions]) => {
      if (config && conditions)
        this.onRun(
          singleRun('Stand-alone PER test', config, source.tester, result, { ...conditions, ...changed }),
        );
    });
    return true;
  }

  private begin({ master, config }: Test, slave: End | undefined): NonNullable<Test['start']> {
    const ends = {
      sender: master?.entry.driver ?? null,
      receiver: slave?.entry.driver ?? null,
      world: this.world,
    };
    const conditions = Promise.resolve(config).then((known) => known && conditionsNow(ends, known, 'menus'));
    return { ends, state: stateOf(ends), conditions };
  }
}
