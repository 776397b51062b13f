/* Link2: packets longer than the FIFO, without polling. The radio interrupts when a FIFO needs attention, and at the end. */
#include "link_interrupts.h"

APP_DESCRIPTOR(0x0E09, 1);

#define KEPT(keep) KEEP_PACKETS(keep, USERS_WHITENING, LENGTH_VARIABLE) KEEP_THRESHOLD(keep)
DEFINE_SETTINGS_BLOCK(KEPT);

UINT16 payloadLength = 10;
static const __code MENU_ITEM MENU[] = { LENGTH_ITEM(10, 250), COUNT_ITEM, MODE_ITEM };

void startSending(void) {
    packet[0] = payloadLength;
    total = 1 + payloadLength;
    beginTx();
}

void startReceiving(void) {
    beginRx();
}

void thresholdIsr(void) __interrupt(INUM_EXTERNAL1) {
    serveFifo();
}

void packetIsr(void) __interrupt(INUM_EXTERNAL0) {
    finishPacket();
}

void main(void) {
    linkInit();
    linkRunTest(MENU, COUNT_OF(MENU));
}
