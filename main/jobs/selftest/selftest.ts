/** Holds what this project has inferred against one board. It writes no flash, and puts the radio's registers back. */
import type { Condition, Examination, Verdict } from '../../../core/boards/doctor';
import { type ClaimId, CLAIMS, type SelftestReport } from '../../../core/boards/selftest';
import { InputError, messageOf } from '../../../core/common/errors';
import { outsideBands } from '../../../core/radio/channels';
import { differences } from '../../../core/radio/compare';
import { DEFAULT_CRYSTAL_HZ } from '../../../core/radio/config';
import { calculate } from '../../../core/radio/parameters';
import { version } from '../../../package.json';
import type { Board } from '../../boards/board';
import { engineFor } from '../../boards/engines';
import { radioOf } from '../../boards/radio';
import { bootloaderOf } from '../../boards/smartrf04/examination';
import { type JobControl, requireNotStopped } from '../job';
import { judged, RADIO_CHECKS, type Seen, untested } from './radio-checks';

export interface SelftestRequest {
  frequencyHz?: number;
  crystalHz?: number;
  transmit?: boolean;
}

/** These are about the computer, so there is nothing to report. */
const UNREACHED: Condition[] = ['no-usb', 'no-board', 'no-permission', 'wrong-driver', 'in-use'];

type Results = Partial<Record<ClaimId, Seen>>;

function ofBoard({ firmware, arduino, chip, evidence, finding }: Examination): Results {
  const results: Results = {};
  if (firmware?.kind === 'studio' || firmware?.kind === 'bridge')
    results['own-firmware'] = judged(finding.condition === 'ready', finding.condition);
  if (arduino || !firmware || firmware.kind === 'studio') return results;
  // What our own bootloader answers says nothing about TI's.
  if (firmware.kind !== 'factory' && bootloaderOf(evidence) === 'ours') return results;
  results['usb-identify'] = judged(evidence.identify?.length === 16, evidence.identify ?? 'It was refused');
  const steps = evidence.probe?.map(({ page, outcome }) => `page ${page} ${outcome}`);
  if (steps)
    results['usb-page-read'] = judged(
      evidence.probe!.every(({ outcome }) => outcome === 'passed'),
      steps.join(', '),
    );
  if (firmware.kind === 'factory' && finding.condition !== 'soc-module')
    results['usb-spi-read'] = judged(
      chip !== null,
      chip ?? 'No radio answered. An empty socket looks the same',
    );
  return results;
}

async function ofRadio(
  board: Board,
  request: SelftestRequest,
  control: JobControl<ClaimId>,
): Promise<Results> {
  const { frequencyHz, crystalHz = DEFAULT_CRYSTAL_HZ, transmit = false } = request;
  const radio = await radioOf(board);
  const config = calculate(radio.chip, { frequencyHz }, crystalHz);
  const outside = outsideBands(config);
  if (outside) throw new InputError(`${outside}.`, 'Choose a frequency that the module is made for.');
  // An error may name the port.
  const failed = (error: unknown): Seen =>
    judged(false, messageOf(error).replaceAll(board.id.length > 1 ? board.id : '\0', '*'));
  const subject = { board, radio, config, transmit, control: { signal: control.signal } };
  const results: Results = {};
  await (await engineFor(board, radio.bus)).stop();
  const before = await radio.read(crystalHz);
  try {
    for (const [id, check] of Object.entries(RADIO_CHECKS) as [ClaimId, typeof RADIO_CHECKS.registers][]) {
      requireNotStopped(control, 'The self-test');
      control.onProgress?.(id);
      results[id] = await Promise.resolve(check(subject)).catch(failed);
      // Nothing more is sent down a way that does not work.
      if (results.registers?.outcome === 'failed') break;
    }
  } finally {
    const putBack = radio
      .write(before)
      .then((after) => judged(!differences(before, after).length, 'It is idle'));
    results['put-back'] = await putBack.catch(failed);
  }
  requireNotStopped(control, 'The self-test');
  return board.summary.firmware?.kind === 'factory'
    ? { ...results, 'usb-spi-write': results.registers }
    : results;
}

/** The verdict names the board, so it is for the user, and not in the report. */
export async function runSelftest(
  board: Board,
  request: SelftestRequest,
  control: JobControl<ClaimId> = {},
): Promise<{ report: SelftestReport; verdict: Verdict }> {
  const examination = await board.examine({
    buttonsHeld: false,
    platform: process.platform,
    signal: control.signal,
  });
  requireNotStopped(control, 'The self-test');
  const { firmware, chip, emulated, arduino, finding } = examination;
  if (UNREACHED.includes(finding.condition)) throw new InputError(finding.message, finding.remedy);
  const canWrite =
    chip !== null && (firmware?.kind === 'factory' || (finding.condition === 'ready' && !firmware?.banner));
  const results = { ...ofBoard(examination), ...(canWrite && (await ofRadio(board, request, control))) };
  const unreached = (id: string): Seen =>
    untested(
      id.startsWith('usb-')
        ? "It needs a SmartRF04EB with TI's firmware."
        : id === 'own-firmware'
          ? 'The board has other firmware, or does not answer.'
          : 'The radio could not be written.',
    );
  const checks = (Object.keys(CLAIMS) as ClaimId[]).map((id) => ({
    id,
    claim: CLAIMS[id],
    ...(results[id] ?? unreached(id)),
  }));
  const report: SelftestReport = {
    format: 'rf04-selftest',
    version: 1,
    release: version,
    system: `${process.platform} ${process.arch}`,
    emulated,
    board: arduino ? 'arduino' : 'smartrf04eb',
    chip,
    firmware: firmware && { kind: firmware.kind, id: firmware.id, revision: firmware.revision },
    condition: finding.condition,
    transmitted: Boolean(request.transmit && results.sending),
    ok: canWrite && checks.every(({ outcome }) => outcome !== 'failed'),
    checks,
  };
  return { report, verdict: finding };
}
