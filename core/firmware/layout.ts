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

/** Our own bootloader marks itself here, just after its device descriptor. */
export const BOOTLOADER_MARK_ADDRESS = 0x0090;
export const BOOTLOADER_MARK = 'RF04BOOT';

export function pageOf(flash: Uint8Array, page: number): Uint8Array {
  return flash.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
}
