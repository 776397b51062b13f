/** This computer's serial ports. The `serialport` package is loaded only when one is listed or opened. */
import { readdirSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { PortError, type PortFault } from '../../../core/arduino/port-error';
import type { PortListing, SerialLine, SerialPort } from '../../../core/arduino/serial';
import { messageOf } from '../../../core/common/errors';
import { REAL_CLOCK } from '../real-clock';

/** By USB vendor, or vendor and product. Only Arduino's own IDs say what is behind the port. */
const ADAPTERS: Record<string, string> = {
  '0403': 'FTDI adapter',
  '1a86': 'CH340 adapter',
  '10c4': 'CP210x adapter',
  '067b': 'PL2303 adapter',
  '2341': 'Arduino',
  '2a03': 'Arduino',
  '303a': 'ESP32',
  '2e8a': 'RP2040',
  '0483': 'STM32',
};

const WINDOWS_PORT = /^(\\\\\.\\)?COM\d+$/i;

/** Whether `--board` names a serial port, and not a board on USB. */
export function isPortName(name: string): boolean {
  return WINDOWS_PORT.test(name) || name.includes('/');
}

function faultOf(error: unknown, platform: string): PortFault {
  const text = messageOf(error);
  if (/No such (file|device)|File not found|ENOENT/i.test(text)) return 'missing';
  // Windows says "Access denied" of a port that is open elsewhere.
  if (/busy|Cannot lock/i.test(text) || (platform === 'win32' && /denied/i.test(text))) return 'busy';
  return /denied|not permitted/i.test(text) ? 'permission' : 'unusable';
}

/** Nothing but a device is ever opened. */
function requireDevice(path: string, platform: string): void {
  if (platform === 'win32' ? WINDOWS_PORT.test(path) : statSync(path).isCharacterDevice()) return;
  throw new Error('it is no device');
}

/** Outside Windows, `serialport` waits for bytes in the main thread, which stands still while the app runs a command. */
function pollByTimer(binding: object | undefined): void {
  if (!binding || !('poller' in binding)) return;
  Object.assign(binding.poller as object, { once: (_: string, ready: () => void) => setTimeout(ready, 1) });
}

async function openLine(path: string, baudRate: number): Promise<SerialLine> {
  requireDevice(path, process.platform);
  const { SerialPort } = await import('serialport');
  const port = new SerialPort({ path, baudRate, autoOpen: false });
  await promisify(port.open.bind(port))();
  if (!isMainThread) pollByTimer(port.port);
  let closing = false;
  const succeeds = (work: (done: (error?: Error | null) => void) => void): Promise<boolean> =>
    new Promise((resolve) => work((error) => resolve(!error)));
  const line: SerialLine = {
    onData: () => {},
    onLost: () => {},
    // A write that fails closes the port, which is how it shows.
    write: async (bytes) => void (port.isOpen && port.write(bytes)),
    setDtr: (asserted) => succeeds((done) => port.set({ dtr: asserted, rts: asserted }, done)),
    setBaud: async (changed) => void (await succeeds((done) => port.update({ baudRate: changed }, done))),
    close: async () => {
      closing = true;
      await succeeds((done) => port.close(done));
    },
  };
  port.on('data', (bytes: Buffer) => line.onData(bytes));
  for (const event of ['close', 'error']) port.on(event, () => closing || line.onLost());
  return line;
}

export function systemPort(path: string): SerialPort {
  return {
    id: path,
    emulated: false,
    clock: REAL_CLOCK,
    open: (baud) =>
      openLine(path, baud).catch((error) => {
        throw new PortError(faultOf(error, process.platform), path, process.platform, error);
      }),
  };
}

/** For a Linux without udevadm, which `serialport` asks. */
function listDevices(): { path: string }[] {
  return readdirSync('/dev').flatMap((name) =>
    /^tty(USB|ACM)\d+$/.test(name) ? [{ path: `/dev/${name}` }] : [],
  );
}

/** Those on USB come first. None is opened. */
export async function listPorts(): Promise<PortListing[]> {
  const { SerialPort } = await import('serialport');
  const found: (Partial<Awaited<ReturnType<typeof SerialPort.list>>[number]> & { path: string })[] =
    await SerialPort.list().catch((error) =>
      process.platform === 'linux' ? listDevices() : Promise.reject(error),
    );
  // Linux has dozens of these, whether or not there is hardware behind them.
  const plausible = found.filter(({ path }) => !/^\/dev\/tty(S\d+|printk)$/.test(path));
  const ports = plausible.map(({ path, vendorId, productId, manufacturer, serialNumber }) => ({
    path,
    description:
      ADAPTERS[vendorId?.toLowerCase() ?? ''] ?? manufacturer?.replace(/\p{Cc}/gu, '?') ?? 'serial port',
    usbId: vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : null,
    serialNumber: serialNumber ?? null,
  }));
  return ports.sort((a, b) => Number(!a.usbId) - Number(!b.usbId) || a.path.localeCompare(b.path));
}
