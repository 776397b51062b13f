#include "app_descriptor.h"
#include "halsrf04.h"
#include "usb.h"

void usbReplyWithPage(void) {
    if (usbSetup.length != FLASH_PAGE_SIZE || usbSetup.index > LOCK_PAGE) return;
    usbReply((const __code BYTE *)(usbSetup.index * FLASH_PAGE_SIZE), FLASH_PAGE_SIZE);
}

void usbLeave(void) {
    EA = 0;
    usbAcknowledge();
    /* The host must collect the acknowledgement first, and then notice that the board has gone. */
    halWait(10000);
    USB_DETACH();
    halWait(20000);
    for (; usbSetup.value; usbSetup.value--) halWait(1000);
}
