/** What can be wrong with a board, and what to do about it. */
import type { BoardSummary } from './board';

export type Condition =
  | 'ready'
  | 'no-usb'
  | 'no-board'
  | 'no-permission'
  | 'wrong-driver'
  | 'in-use'
  | 'not-answering'
  | 'no-bootloader'
  | 'no-application'
  | 'other-application'
  | 'factory-firmware'
  | 'no-radio'
  | 'soc-module';

export interface Finding {
  condition: Condition;
  message: string;
  remedy: string;
}

/** One read of the probe that proves the page-read request. */
export interface ProbeStep {
  page: number;
  expected: string;
  outcome: 'passed' | 'differs' | 'refused';
  /** Hex digits. */
  data: string | null;
}

/** What a board answered. Bytes are hex digits; a request that failed has its error in `errors`. */
export interface Evidence {
  deviceDescriptor?: string;
  configurationDescriptor?: string;
  manufacturer?: string;
  product?: string;
  identify?: string;
  probe?: ProbeStep[];
  radio?: { partnum: number; version: number; registers: string };
  errors: Record<string, string>;
}

export interface Examination extends BoardSummary {
  finding: Finding;
  /** Whether firmware can be loaded, in a sentence. Null if the board does not answer. */
  loading: string | null;
  evidence: Evidence;
}

export interface DoctorReport {
  format: 'rf04-doctor';
  version: 1;
  release: string;
  system: string;
  /** Whether some board was found and every one is ready. */
  ok: boolean;
  /** Why there is no board; null if there is one. */
  finding: Finding | null;
  boards: Examination[];
}

const STUDIO = 'Load the studio firmware, in the Firmware tab or with "rf04 firmware load studio".';
const BUTTONS = 'Switch it off, hold S1 and push the joystick in, and switch it on';
const MODULES = 'a CC1100, CC1101, CC1150, CC2500 or CC2550 module';

export const FINDINGS = {
  ready: (board: string): Finding => ({
    condition: 'ready',
    message: `Board ${board} is ready.`,
    remedy: '',
  }),
  noUsb: (problem: string): Finding => ({
    condition: 'no-usb',
    message: problem,
    remedy: 'In a container or a virtual machine, pass the board through. Emulated boards need no USB.',
  }),
  noBoard: (): Finding => ({
    condition: 'no-board',
    message: 'No SmartRF04EB (11a0:eb20) is on the USB bus.',
    remedy: `Check the cable and the power switch. Its firmware may also block USB. ${BUTTONS}; then check again, saying that you held the buttons (--buttons-held).`,
  }),
  notAnswering: (board: string): Finding => ({
    condition: 'not-answering',
    message: `Board ${board} does not answer on USB. It is off, or its firmware blocks USB.`,
    remedy: `${BUTTONS}; then load other firmware.`,
  }),
  noBootloader: (sign: string): Finding => ({
    condition: 'no-bootloader',
    message: `${sign} its bootloader is missing. A stand-alone image overwrites it.`,
    remedy:
      'Write the file from "rf04 firmware export studio --standalone -o studio.hex" with a Silicon Labs C2 adapter on header P301.',
  }),
  noApplication: (board: string): Finding => ({
    condition: 'no-application',
    message: `Board ${board} waits in its bootloader: it has no application, or was started with the buttons held.`,
    remedy: STUDIO,
  }),
  otherApplication: (board: string, name: string): Finding => ({
    condition: 'other-application',
    message: `Board ${board} runs ${name}, which gives no access to the radio.`,
    remedy: STUDIO,
  }),
  factory: (board: string, reachable: boolean): Finding => ({
    condition: 'factory-firmware',
    message: reachable
      ? `Board ${board} runs TI's factory firmware. Its registers can be read and written; packets and PER tests need the studio firmware.`
      : `Board ${board} runs TI's factory firmware, and no radio answers through it. The module is missing, or the inferred requests are wrong.`,
    remedy: `${STUDIO} The factory firmware is backed up first.`,
  }),
  noRadio: (board: string): Finding => ({
    condition: 'no-radio',
    message: `Board ${board} finds no radio module.`,
    remedy: `Switch it off, seat ${MODULES}, and switch it on. If a clone is not recognised, name the chip yourself.`,
  }),
  socModule: (board: string, part: string): Finding => ({
    condition: 'soc-module',
    message: `Board ${board} carries a ${part}, which is a system-on-chip.`,
    remedy: `Switch it off and fit ${MODULES}. For the ${part}, use cc-tool or TI's programs.`,
  }),
};

/** As the factory firmware reports them: the hex digits spell the part number. */
export const SOC_PARTS = [
  0x1110, 0x1111, 0x2430, 0x2431, 0x2510, 0x2511, 0x2530, 0x2531, 0x2533, 0x2540, 0x2541, 0x2543, 0x2544,
  0x2545,
];
