/** The SmartRF04EB's flash, as its bootloader divides it. */
export const FLASH_SIZE = 0x4000;
export const PAGE_SIZE = 512;
export const ERASED = 0xff;

export const APPLICATION_START = 0x0800;
/** The page from here holds the lock byte, and the one after it belongs to the MCU. */
export const APPLICATION_END = 0x3c00;
export const USER_FLASH_END = 0x3e00;

export const SIGNATURE_ADDRESS = 0x0846;
export const SIGNATURE = [0xe1, 0x8c, 0x64];
export const SIGNATURE_PAGE = APPLICATION_START / PAGE_SIZE;

export const LOCK_PAGE = APPLICATION_END / PAGE_SIZE;

export const DEVICE_DESCRIPTOR_ADDRESS = 0x007e;
/** Our own bootloader marks itself here, just after its device descriptor. */
const BOOTLOADER_MARK_ADDRESS = 0x0090;
const BOOTLOADER_MARK = [...'RF04BOOT'].map((letter) => letter.charCodeAt(0));

export function pageOf(flash: Uint8Array, page: number): Uint8Array {
  return flash.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
}

export function bootloaderPages(flash: Uint8Array): Uint8Array {
  return flash.subarray(0, APPLICATION_START);
}

function holds(flash: Uint8Array, address: number, bytes: number[]): boolean {
  return bytes.every((byte, index) => flash[address + index] === byte);
}

export function isSigned(flash: Uint8Array): boolean {
  return holds(flash, SIGNATURE_ADDRESS, SIGNATURE);
}

export type BootloaderKind = 'ours' | 'foreign' | 'none';

/** Any bootloader for this board has the descriptor of device 11a0:eb20 in page 0. */
export function bootloaderIn(flash: Uint8Array): BootloaderKind {
  const described =
    holds(flash, DEVICE_DESCRIPTOR_ADDRESS, [0x12, 0x01]) &&
    holds(flash, DEVICE_DESCRIPTOR_ADDRESS + 8, [0xa0, 0x11, 0x20, 0xeb]);
  if (!described) return 'none';
  return holds(flash, BOOTLOADER_MARK_ADDRESS, BOOTLOADER_MARK) ? 'ours' : 'foreign';
}
