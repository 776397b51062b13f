/** Finds out what keeps a board from working. It only reads. */
import { describeFirmware } from '../../../core/boards/board';
import {
  type Condition,
  type Evidence,
  type Examination,
  type Verdict,
  VERDICTS,
} from '../../../core/boards/doctor';
import { isBuiltIn } from '../../../core/boards/port';
import { messageOf, reportFailure } from '../../../core/common/errors';
import { bootloaderIn } from '../../../core/firmware/layout';
import { bytesOf, DESCRIPTOR, STANDARD_REQUEST, standardSetup } from '../../../core/usb/device';
import type { ExamineOptions } from '../board';
import type { Connection, UsbBoard } from './connection';
import { probeRadio } from './factory-radio';
import { probe, probeFailure } from './loader/probe';
import { REQUEST } from './protocol';
import { UsbError, type UsbFault } from './usb-errors';

const TIMEOUT_MS = 1000;
const ACCESS_FAULTS: Partial<Record<UsbFault, Condition>> = {
  permission: 'no-permission',
  driver: 'wrong-driver',
  busy: 'in-use',
};

async function gather(connection: Connection): Promise<Evidence> {
  const { usb, firmware, socPart } = connection;
  const evidence: Evidence = { errors: {} };
  const ask = async <Name extends keyof Evidence>(
    name: Name,
    read: () => Promise<Evidence[Name]>,
  ): Promise<void> => {
    try {
      evidence[name] = await read();
    } catch (error) {
      evidence.errors[name] = messageOf((error as Error).cause ?? error);
    }
  };
  const digits = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
  const descriptor = async (type: number): Promise<string> => {
    const setup = standardSetup(STANDARD_REQUEST.GET_DESCRIPTOR, type << 8);
    return digits(bytesOf(await usb.device.controlTransferIn(setup, 255, TIMEOUT_MS)));
  };
  await ask('deviceDescriptor', () => descriptor(DESCRIPTOR.device));
  await ask('configurationDescriptor', () => descriptor(DESCRIPTOR.configuration));
  await ask('manufacturer', () => usb.readString(1));
  await ask('product', () => usb.readString(2));
  await ask('identify', async () => digits(await usb.read(REQUEST.identify, 8)));
  await ask('probe', () => probe(connection));
  if (firmware.kind === 'factory' && !socPart)
    await ask('radio', async () => {
      const { chip, evidence } = await probeRadio(usb);
      connection.chip = chip;
      return evidence;
    });
  return evidence;
}

export function bootloaderOf({ probe }: Evidence): ReturnType<typeof bootloaderIn> | null {
  return probe?.[0].data ? bootloaderIn(Buffer.from(probe[0].data, 'hex')) : null;
}

function judge(board: UsbBoard, { firmware, socPart }: Connection, evidence: Evidence): Verdict {
  const { id, chip } = board.summary;
  if (socPart) return VERDICTS.socModule(id, socPart);
  if (firmware.kind === 'bootloader') return VERDICTS.noApplication(id);
  if (firmware.kind === 'factory') return VERDICTS.factory(id, chip !== null);
  if (firmware.kind === 'other') return VERDICTS.otherApplication(id, describeFirmware(firmware));
  // Only our own firmware is sure to read page 0 when it is asked to.
  if (bootloaderOf(evidence) === 'none') return VERDICTS.unknownBootloader(id);
  return chip ? VERDICTS.ready(id) : VERDICTS.noRadio(id);
}

function loadingVerdict({ firmware }: Connection, evidence: Evidence): string {
  if (!evidence.probe) return 'The probe of the bootloader did not finish.';
  const failure = probeFailure(evidence.probe);
  if (failure)
    return `Firmware cannot be loaded over USB: the probe failed, as ${failure}. TI's Flash Programmer can load an application over USB.`;
  if (bootloaderOf(evidence) === 'ours') return "The bootloader is RF04 Studio's.";
  const standing =
    firmware.kind === 'studio'
      ? 'It can be probed only when the board is switched on with S1 and the joystick held'
      : 'It passed the read-only probe';
  return `The bootloader is not RF04 Studio's. ${standing}; loading saves a backup and asks first.`;
}

function judgeFailure(
  { id, port, wasListed }: UsbBoard,
  error: unknown,
  buttonsHeld: boolean,
  platform: string,
): Verdict {
  const condition = error instanceof UsbError && ACCESS_FAULTS[error.fault];
  const { message, remedy } = reportFailure(error);
  if (condition) return { condition, message, remedy };
  // Only a built-in board is known without having been listed.
  if (error instanceof UsbError || (buttonsHeld && wasListed) || !isBuiltIn(port))
    return VERDICTS.listedButFailing(id, message, buttonsHeld);
  return buttonsHeld ? VERDICTS.neverListed(`Board ${id}`, platform) : VERDICTS.notAnswering(id);
}

export async function examine(
  board: UsbBoard,
  { buttonsHeld, platform, signal }: ExamineOptions,
): Promise<Examination> {
  try {
    const connection = await board.connect(undefined, signal);
    const evidence = await gather(connection);
    const finding = judge(board, connection, evidence);
    return { ...board.summary, finding, loading: loadingVerdict(connection, evidence), evidence };
  } catch (error) {
    const evidence = { errors: { open: messageOf((error as Error).cause ?? error) } };
    return {
      ...board.summary,
      finding: judgeFailure(board, error, buttonsHeld, platform),
      loading: null,
      evidence,
    };
  }
}
