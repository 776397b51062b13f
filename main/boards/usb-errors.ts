import { JobError, messageOf } from '../../core/errors';

export type UsbFault = 'stall' | 'timeout' | 'gone' | 'permission' | 'driver' | 'busy' | 'other';

const REPLUG = 'Check the cable, switch the board off and on, and try again.';

// The `usb` package tells failures apart only in words, and in different words for control and bulk transfers.
const FAULTS: [fault: UsbFault, pattern: RegExp, message: string, remedy: string][] = [
  ['stall', /\bstall/i, 'refused a request', 'Its firmware does not support this; load the studio firmware.'],
  ['timeout', /cancel|time(d )?out/i, 'stopped answering', REPLUG],
  ['gone', /disconnect|no such device/i, 'left the USB bus', REPLUG],
  [
    'permission',
    /permission|access.*denied|errno 13/i,
    'may not be opened by this user',
    'On Linux, copy resources/udev/70-rf04-studio.rules to /etc/udev/rules.d and plug the board in again.',
  ],
  [
    'driver',
    /incompatible driver/i,
    "is held by TI's Windows driver",
    'Replace that driver with WinUSB, for example with Zadig.',
  ],
  ['busy', /busy|errno 16|in use/i, 'is in use by another program', 'Close that program and try again.'],
];

export class UsbError extends JobError {
  readonly fault: UsbFault;

  constructor(board: string, cause: unknown) {
    const text = messageOf(cause);
    const [fault, , message, remedy] = FAULTS.find(([, pattern]) => pattern.test(text)) ?? [
      'other',
      null,
      `failed on USB (${text})`,
      REPLUG,
    ];
    super(`Board ${board} ${message}.`, remedy, cause);
    this.fault = fault;
  }
}
