/*
 * Starts the application, serves USB beneath it, and writes flash when there is none.
 * It must fit below 0x0800 and keep its variables in RAM 0x08 to 0x2A.
 */
#include "app_descriptor.h"
#include "ebsrf04.h"
#include "halsrf04.h"
#include "usb.h"

#define STAY 0xB007
#define SIGNATURE ((const __code BYTE *)APP_SIGNATURE_ADDRESS)
/* External RAM is the application's, so this is used only when none runs. */
#define PAGE_BUFFER ((__xdata BYTE *)0)

/* Where TI's bootloader has its descriptor. The mark after it, with a version, tells the two apart. */
const __code __at(0x007E) BYTE usbDeviceDescriptor[] = { USB_DEVICE_DESCRIPTOR };
const __code __at(0x0090) char MARK[] = "RF04BOOT\x01";

static const __code BYTE CONFIGURATION[] = { USB_CONFIGURATION(0) };

/* The reply to REQUEST_IDENTIFY. The linker would not use the RAM above the bit variables by itself. */
static __data __at(0x22) struct {
    UINT16 chip;
    UINT16 firmwareId;
    UINT16 revision;
    BOOL applicationStarted;
    BYTE reserved;
} identity;

/* RAM is short, and nothing needs the identity across a reset. */
#define stayRequest identity.chip

static UINT16 wordAt(const __code BYTE *highFirst) {
    return highFirst[0] << 8 | highFirst[1];
}

static const __code BYTE *descriptor(void) {
    return (const __code BYTE *)wordAt(SIGNATURE + 3);
}

void usbIsr(void) __interrupt {
    usbPoll();
}

const __code BYTE *usbConfigurationDescriptor(void) {
    return identity.applicationStarted ? descriptor() + APP_CONFIGURATION_OFFSET : CONFIGURATION;
}

void usbResetEndpoints(void) {}

static BOOL mayWritePage(void) {
    return !identity.applicationStarted && usbSetup.length == FLASH_PAGE_SIZE &&
           usbSetup.index >= APP_FIRST_PAGE && usbSetup.index < LOCK_PAGE;
}

void usbVendorRequest(void) {
    if (usbSetup.type == USB_VENDOR_IN) {
        if (usbSetup.request == REQUEST_IDENTIFY) usbReply((BYTE *)&identity, sizeof identity);
        if (usbSetup.request == REQUEST_READ_PAGE) usbReplyWithPage();
    } else if (usbSetup.type == USB_VENDOR_OUT) {
        if (usbSetup.request == REQUEST_WRITE_PAGE && mayWritePage()) usbReceive(PAGE_BUFFER);
        if (usbSetup.request == REQUEST_RESTART) {
            usbLeave();
            if ((BYTE)usbSetup.index) stayRequest = STAY;
            RSTSRC = SWRSF | PORSF;
        }
    }
}

/* The signature goes in last, so that losing power in mid-page never leaves a startable half. */
void usbVendorData(void) {
    UINT16 offset = APP_SIGNATURE_ADDRESS - APP_START;

    halFlashErase(usbSetup.index);
    do {
        offset = (offset + 1) % FLASH_PAGE_SIZE;
        if (PAGE_BUFFER[offset] != 0xFF) halFlashWrite(usbSetup.index * FLASH_PAGE_SIZE + offset, PAGE_BUFFER[offset]);
    } while (offset != APP_SIGNATURE_ADDRESS - APP_START);
}

static BOOL shouldStartApplication(void) {
    if ((RSTSRC & (SWRSF | PORSF)) == SWRSF && stayRequest == STAY) return FALSE;
    if (BUTTON_PUSHED() && JOY_PUSHED()) return FALSE;
    return SIGNATURE[0] == 0xE1 && SIGNATURE[1] == 0x8C && SIGNATURE[2] == 0x64;
}

void boot(void) {
    CLOCK_INIT();
    identity.applicationStarted = shouldStartApplication();
    identity.chip = identity.firmwareId = identity.revision = identity.reserved = 0;
    if (identity.applicationStarted) {
        identity.firmwareId = wordAt(descriptor());
        identity.revision = wordAt(descriptor() + 2);
    }
    usbAttach();
    EIE1 = BM_EUSB0;
    EA = 1;
    if (identity.applicationStarted) __asm__("ljmp 0x0800");
    for (;;) PCON = PCON_IDLE;
}
