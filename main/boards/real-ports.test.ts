import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withEmulated } from '../../tests/support/boards';
import { Board } from './board';
import { Link } from './link';
import { RealPorts } from './real-ports';
import { UDEV_RULE, UsbError } from './usb-errors';

test('a machine without a USB bus has no boards, and says why', async () => {
  const ports = new RealPorts(() => Promise.reject(new Error('/sys/bus/usb/devices/ not found (errno 2)')));
  expect(await ports.scan()).toEqual([]);
  expect(ports.problem).toBe('This computer has no USB bus.');
});

test('boards are known by their port, and followed when they are unplugged and come back', () =>
  withEmulated(['CC1101', 'CC2500'], async (boards, { world }) => {
    const mouse = { vendorId: 0x046d, productId: 0xc077 };
    const list = async () => [
      mouse,
      ...boards.flatMap(({ port }, index) =>
        port.enumerated ? Object.assign(port.enumerated, { bus: '1', ports: [4, index + 1] }) : [],
      ),
    ];
    const ports = new RealPorts(list, world.hostClock);
    expect(await ports.scan()).toEqual([]);
    await world.hostClock.sleep(300);
    const [first, second] = (await ports.scan()).map((port) => new Board(port));
    await Promise.all([first.refresh(), second.refresh()]);
    expect([first.summary, second.summary]).toMatchObject([
      { id: 'usb-1-4.1', emulated: false, chip: 'CC1101', firmware: { kind: 'studio' } },
      { id: 'usb-1-4.2', emulated: false, chip: 'CC2500' },
    ]);

    boards[1].hardware.setPower(false);
    await second.refresh();
    expect(second.summary.firmware).toBeNull();
    boards[1].hardware.setPower(true);
    expect((await second.connect()).chip).toBe('CC2500');
  }));

/** A board as the `usb` package lists it: a new object every time. */
function listed(port: number, address: number) {
  return {
    vendorId: 0x11a0,
    productId: 0xeb20,
    bus: '001',
    ports: [port],
    address,
    open: vi.fn(async () => {}),
    close: vi.fn(async () => {}),
    selectConfiguration: vi.fn(async () => {}),
    claimInterface: vi.fn(async () => {}),
    releaseInterface: vi.fn(async () => {}),
    controlTransferIn: vi.fn(async () => ({})),
    controlTransferOut: vi.fn(async () => ({ bytesWritten: 1 })),
    transferIn: vi.fn(async () => ({})),
    transferOut: vi.fn(async () => ({ bytesWritten: 0 })),
  };
}

async function openLink() {
  const device = listed(1, 5);
  const [port] = await new RealPorts(async () => [device]).scan();
  const link = new Link(port, device);
  await link.open();
  return { link, device };
}

test('a scan for another board does not replace a device that is about to be opened', async () => {
  const [first, second] = await new RealPorts(async () => [listed(1, 5), listed(2, 6)]).scan();
  const [device] = await Promise.all([first.device(), second.device()]);
  expect(first.id).toBe('usb-1-1');
  expect(await first.device()).toBe(device);
});

test('a scan keeps away from the getters of a device that is being opened', async () => {
  const [port] = await new RealPorts(async () => [listed(1, 5)]).scan();
  const device = await port.device();
  Object.defineProperty(device, 'address', { get: () => expect.unreachable('it is borrowed') });
  expect((await port.device()) === device).toBe(true);
});

test('nothing is sent to an address that passed to another board just before it was opened', async () => {
  const stale = listed(1, 5);
  let devices = [stale];
  const [port] = await new RealPorts(async () => devices).scan();
  devices = [listed(1, 6), listed(2, 5)];
  await expect(new Link(port, stale).open()).rejects.toMatchObject({ fault: 'gone' });
  expect(stale.selectConfiguration).not.toHaveBeenCalled();
});

test('a short write is a failure', async () => {
  const { link } = await openLink();
  await expect(link.write(0xc1, new Uint8Array(512))).rejects.toThrow('it took 1 bytes of 512');
});

test('bulk reads take turns, and closing and reopening wait for the one that is running', async () => {
  const { link, device } = await openLink();
  let finish = (_: object) => void _;
  device.transferIn.mockReturnValueOnce(new Promise((resolve) => (finish = resolve)));
  const reads = Promise.allSettled([link.readBulk(2, 64), link.readBulk(2, 64)]);
  await link.read(0xc0, 0);
  const reopened = Promise.all([link.close(), new Link(link.port, device).open()]);
  await link.port.device();
  expect(device.open).toHaveBeenCalledOnce();
  expect(device.transferIn).toHaveBeenCalledOnce();
  expect(device.releaseInterface).not.toHaveBeenCalled();
  finish({});
  await reopened;
  expect(device.releaseInterface).toHaveBeenCalledBefore(device.close);
  expect(await reads).toMatchObject([{ status: 'fulfilled' }, { status: 'rejected' }]);
});

test('a stalled request leaves the link usable, and a halted bulk endpoint does not', async () => {
  const { link, device } = await openLink();
  device.controlTransferIn.mockRejectedValue(new Error('controlTransferIn error: endpoint stalled'));
  device.transferIn.mockRejectedValue(new Error('transferIn error: Stall'));
  await expect(link.read(0x7f, 1)).rejects.toMatchObject({ fault: 'stall' });
  expect(link.broken).toBeNull();
  await expect(link.readBulk(2, 64)).rejects.toMatchObject({ fault: 'stall' });
  expect(link.broken?.fault).toBe('stall');
});

test.each([
  ['transferIn error: Stall', 'stall'],
  ['controlTransferIn error: endpoint stalled', 'stall'],
  ['transferIn error: Cancelled', 'timeout'],
  ['controlTransferOut error: transfer was cancelled', 'timeout'],
  ['transferIn error: Disconnected', 'gone'],
  ['open error: device not found (errno 2)', 'gone'],
  ['open error: failed to read descriptors (errno 19)', 'gone'],
  ['claimInterface error: incompatible driver is installed for this device', 'driver'],
  ['open error: permission denied (errno 13)', 'permission'],
  ['open error: failed to open device (errno 13)', 'permission'],
  ['selectConfiguration error: device is busy (errno 16)', 'busy'],
  ['claimInterface error: failed to open device (error 5)', 'busy'],
  ['claimInterface error: could not open interface for exclusive access (error 0xe00002c5)', 'busy'],
  ['controlTransferIn error: hardware fault or protocol violation', 'other'],
])('"%s" from the usb package is understood', (message, fault) => {
  expect(new UsbError('A', new Error(message)).fault).toBe(fault);
});

test('the remedy for a lack of permission gives the rule that is shipped', () => {
  const shipped = readFileSync(join(__dirname, '../../resources/udev/70-rf04-studio.rules'), 'utf8');
  expect(shipped.split('\n')).toContain(UDEV_RULE);
  expect(new UsbError('A', 'permission denied').remedy).toContain(UDEV_RULE);
});
