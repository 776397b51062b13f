import {
  bytesOf,
  type ControlSetup,
  DESCRIPTOR,
  STANDARD_REQUEST,
  standardSetup,
  type UsbDevice,
  type UsbPort,
} from '../../core/usb/device';
import { UsbError } from './usb-errors';

const TIMEOUT_MS = 1000;
const INTERFACE = 0;
const ENGLISH = 0x0409;
const NO_DATA = new Uint8Array();

function vendorSetup(request: number, value: number, index: number): ControlSetup {
  return { requestType: 'vendor', recipient: 'device', request, value, index };
}

/** An open USB device. Control transfers go one at a time, and every failure becomes a UsbError. */
export class Link {
  /** Set once nothing more can be done with this enumeration of the board. */
  broken: UsbError | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly port: UsbPort,
    readonly device: UsbDevice,
  ) {}

  async open(): Promise<void> {
    await this.guard(async () => {
      await this.device.open();
      await this.device.selectConfiguration(1);
      // Windows allows no control transfer before this.
      await this.device.claimInterface(INTERFACE);
    });
  }

  async close(): Promise<void> {
    this.broken ??= new UsbError(this.port.id, 'disconnected');
    // close() alone would keep the interface claimed. Both fail on a board that has gone, which is as good.
    await this.device.releaseInterface(INTERFACE).catch(() => {});
    await this.device.close().catch(() => {});
  }

  /** Reads exactly `length` bytes. */
  read(request: number, length: number, value = 0, index = 0): Promise<Uint8Array> {
    return this.control(async () => {
      const data = bytesOf(
        await this.device.controlTransferIn(vendorSetup(request, value, index), length, TIMEOUT_MS),
      );
      if (data.length !== length) throw new Error(`a reply had ${data.length} bytes instead of ${length}`);
      return data;
    });
  }

  write(request: number, data: Uint8Array = NO_DATA, value = 0, index = 0): Promise<void> {
    return this.control(async () => {
      await this.device.controlTransferOut(vendorSetup(request, value, index), data, TIMEOUT_MS);
    });
  }

  readString(index: number): Promise<string> {
    const setup = standardSetup(STANDARD_REQUEST.GET_DESCRIPTOR, (DESCRIPTOR.string << 8) | index, ENGLISH);
    return this.control(async () => {
      const descriptor = bytesOf(await this.device.controlTransferIn(setup, 255, TIMEOUT_MS));
      return new TextDecoder('utf-16le').decode(descriptor.subarray(2));
    });
  }

  readBulk(endpoint: number, length: number): Promise<Uint8Array> {
    return this.guard(async () => bytesOf(await this.device.transferIn(endpoint, length, TIMEOUT_MS)));
  }

  private control<T>(transfer: () => Promise<T>): Promise<T> {
    const result = this.queue.then(() => this.guard(transfer));
    this.queue = result.catch(() => {});
    return result;
  }

  private async guard<T>(transfer: () => Promise<T>): Promise<T> {
    if (this.broken) throw this.broken;
    try {
      return await transfer();
    } catch (cause) {
      const error = new UsbError(this.port.id, cause);
      // A stall is an answer. After anything else the board is opened and identified afresh.
      if (error.fault !== 'stall') this.broken ??= error;
      throw error;
    }
  }
}
