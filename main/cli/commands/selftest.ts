import { CLAIMS } from '../../../core/boards/selftest';
import { InputError } from '../../../core/common/errors';
import { usualChipAt } from '../../../core/radio/chips';
import { selftestText } from '../../../core/report/text/boards';
import { RADIO_RULES } from '../../../core/signals/playing';
import { runSelftest } from '../../jobs/selftest/selftest';
import { checkWritable, writeFile } from '../../storage/writer';
import { note, type OutputOptions, print, progress } from '../output/print';
import { type BoardOptions, withBoards } from '../setup/boards';
import { stopSignal } from '../setup/stop';

interface Options extends BoardOptions, OutputOptions {
  frequency?: number;
  transmit?: boolean;
  output: string;
}

export async function selftest(options: Options): Promise<void> {
  const { frequency: frequencyHz, crystal: crystalHz, transmit, output } = options;
  if (transmit && frequencyHz === undefined)
    throw new InputError(
      '--transmit needs a frequency.',
      'Add one on which you may send, like --frequency 433.92MHz.',
    );
  checkWritable(output);
  if (transmit && !options.emulate) note(RADIO_RULES);
  const { report, verdict } = await withBoards(
    options,
    [options.chip ?? usualChipAt(frequencyHz ?? 0)],
    ([board]) =>
      runSelftest(
        board,
        { frequencyHz, crystalHz, transmit },
        { signal: stopSignal(), onProgress: (id) => progress(CLAIMS[id]) },
      ),
  );
  print(options, report, selftestText);
  if (!['ready', 'factory-firmware'].includes(verdict.condition))
    note(`${verdict.message} ${verdict.remedy}`);
  if (!report.ok) process.exitCode = 1;
  writeFile(output, `${JSON.stringify(report, null, 2)}\n`);
  note(
    `Wrote ${output}. It holds no names, ports, flash or settings of yours.${report.emulated ? '' : ' Please paste it into an issue at the repository that you got RF04 Studio from.'}`,
  );
}
