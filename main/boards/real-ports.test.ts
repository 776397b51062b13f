import { expect, test } from 'vitest';
import { withEmulated } from '../../tests/support/boards';
import { Board } from './board';
import { RealPorts } from './real-ports';
import { UsbError } from './usb-errors';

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

test.each([
  ['Stall', 'stall'],
  ['endpoint stalled', 'stall'],
  ['Cancelled', 'timeout'],
  ['transfer was cancelled', 'timeout'],
  ['Disconnected', 'gone'],
  ['incompatible driver is installed for this device', 'driver'],
  ['failed to open device (errno 13)', 'permission'],
])('"%s" from the usb package is understood', (message, fault) => {
  expect(new UsbError('A', new Error(message)).fault).toBe(fault);
});
