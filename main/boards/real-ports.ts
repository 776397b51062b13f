import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors';
import { type HostClock, PRODUCT_ID, type UsbDevice, type UsbPort, VENDOR_ID } from '../../core/usb/device';

/** What the `usb` package adds to WebUSB. */
export interface SystemDevice extends UsbDevice {
  bus: string;
  address: number;
  ports: number[];
  /** The system's own name for the device. On macOS it changes with every enumeration. */
  handle?: string;
}

interface Listed {
  device: SystemDevice;
  /** A copy, because a device's getters throw while it is being opened, claimed or closed. */
  enumeration: string;
}

const REAL_CLOCK: HostClock = { nowMs: () => performance.now(), sleep: (ms) => sleep(ms) };

async function systemDevices(): Promise<SystemDevice[]> {
  // Loaded on demand: it is a native module, and most commands never need it. Its typings lack the time-outs.
  const { usb } = await import('usb');
  return (await usb.getDevices()) as unknown as SystemDevice[];
}

/**
 * The boards on this computer's USB ports. Hot-plugging is found by scanning, because on a machine
 * without a USB bus the package's own events end the process with an error that cannot be caught.
 */
export class RealPorts {
  /** Why the last scan could not look. */
  problem: string | null = null;
  private devices = new Map<string, Listed>();
  private scanning: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly listDevices = systemDevices,
    private readonly clock = REAL_CLOCK,
  ) {}

  /** The ports that have a board on them now. */
  scan(): Promise<UsbPort[]> {
    // In turn, so that an old listing never replaces a newer one.
    const ports = this.scanning.then(() => this.look());
    this.scanning = ports.catch(() => {});
    return ports;
  }

  private async look(): Promise<UsbPort[]> {
    const found = await this.listDevices().then(
      (devices) => {
        this.problem = null;
        return devices;
      },
      (error) => {
        const noBus = /\/sys\/bus\/usb.* not found/.test(messageOf(error));
        this.problem = noBus
          ? 'This computer has no USB bus.'
          : `USB is not available: ${messageOf(error).split('\n')[0]}`;
        return [];
      },
    );
    // The IDs come first: the other getters may open a device, and throw.
    const boards = found.filter(
      ({ vendorId, productId }) => vendorId === VENDOR_ID && productId === PRODUCT_ID,
    );
    this.devices = new Map(
      boards.map((device) => {
        const id = `usb-${device.bus.replace(/^0+(?=.)/, '')}-${device.ports.join('.')}`;
        const enumeration = `${device.address} ${device.handle}`;
        const known = this.devices.get(id);
        // Every scan makes new objects. The old one is kept, open or not, as a new one means a new enumeration.
        return [id, known?.enumeration === enumeration ? known : { device, enumeration }];
      }),
    );
    return [...this.devices.keys()].sort().map((id) => ({
      id,
      emulated: false,
      clock: this.clock,
      device: () => this.scan().then(() => this.devices.get(id)?.device ?? null),
    }));
  }
}
