/* The studio firmware: the host's way to the radio, and a stand-alone PER tester. */
#include "eblcd.h"
#include "ebsrf04.h"
#include "halsrf04.h"
#include "host.h"
#include "job.h"
#include "radio.h"
#include "reports.h"
#include "tester.h"
#include "ticks.h"
#include "usb.h"

/* Runs before the C runtime. From here on the bootloader's USB interrupt never comes, so its RAM is ours too. */
unsigned char _sdcc_external_startup(void) {
    IE = 0;
    EIE1 = 0;
    EIE2 = 0;
    USB_DETACH();
    return 0;
}

void main(void) {
    CLOCK_INIT();
    CKCON = 0;
    IO_PORT_INIT();
    SET_GLED(LED_ON);
    ebAdcInit(ADC_JOY);
    ebLcdInit();
    radioInit();
    testerInit();
    hostInit();
    ticksInit();

    for (;;) {
        ticksBeginPass();
        hostPoll();
        jobPoll();
        testerPoll();
        reportsPoll();
        ticksSleep();
    }
}
