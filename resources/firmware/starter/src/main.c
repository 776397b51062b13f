/* One board counts the presses of S1 on another. Change it into whatever you need. */
#include "app_descriptor.h"
#include "eblcd.h"
#include "ebsrf04.h"
#include "halsrf04.h"
#include "settings_block.h"

/* The ID and revision that "rf04 boards" shows. */
APP_DESCRIPTOR(0x1000, 1);

/* What the packet functions depend on. The rest comes from settings.json. */
#define KEPT(keep) \
    keep(CCxxx0_IOCFG0, 0xFF, 0x06)   /* GDO0 is high during a packet */ \
    keep(CCxxx0_PKTLEN, 0xFF, 0x3D)   /* no more than fits the FIFO */ \
    keep(CCxxx0_PKTCTRL1, 0x0F, 0x04) /* status appended, no address filter */ \
    keep(CCxxx0_PKTCTRL0, 0x37, 0x05) /* FIFO mode, CRC, variable length */ \
    keep(CCxxx0_MCSM1, 0x0F, 0x00)    /* idle after each packet */ \
    keep(CCxxx0_MCSM0, 0x30, 0x10)    /* calibrate when leaving idle */
DEFINE_SETTINGS_BLOCK(KEPT);

static __xdata BYTE packet[61];

static void showCount(const char *label, UINT8 count) {
    char digits[4] = { '0' + count / 100, '0' + count / 10 % 10, '0' + count % 10, 0 };

    ebLcdUpdate(label, digits);
}

static void listen(void) {
    UINT8 length;

    ebLcdUpdate("Listening", " ");
    for (;;) {
        length = sizeof packet;
        if (halRfReceivePacket(packet, &length) && length == 1) showCount("Received", packet[0]);
    }
}

void main(void) {
    UINT8 sent = 0;

    CLOCK_INIT();
    IO_PORT_INIT();
    SPI_INIT(SCLK_6_MHZ);
    ebLcdInit();
    POWER_UP_RESET_CCxxx0();
    halRfWriteSettingsBlock();

    ebLcdUpdate("S1: send", "Push: listen");
    for (;;) {
        if (ebJoyPushed()) listen();
        if (!ebButtonPushed()) continue;
        packet[0] = 1; /* the length byte */
        packet[1] = ++sent;
        halRfSendPacket(packet, 2);
        showCount("Sent", sent);
        while (BUTTON_PUSHED());
    }
}
