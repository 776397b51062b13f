#include "link_test.h"

/* Time for the receiver to show its count and listen again. */
#define PAUSE_US 30000

UINT16 packetCount = 100;
UINT16 radioMode = MODE_TX;
volatile UINT8 outcome;

/* Whatever became of the last packet, the next starts from an idle radio with an empty FIFO. */
static void prepare(BYTE flush) {
    halRfIdle();
    halSpiStrobe(flush);
    moved = 0;
    outcome = PACKET_PENDING;
}

/* Bytes that change often, because the receiver finds its clock in the changes. */
static void fillPacket(BYTE seed) {
    UINT16 i;
    for (i = 0; i < sizeof packet; i++) packet[i] = seed = seed * 5 + 1;
}

void linkRunTest(const __code MENU_ITEM *menu, UINT8 items) {
    enum { SETUP, TX_START, TX_WAIT, RX_START, RX_WAIT } state = SETUP;
    UINT16 packets = 0;

    for (;;) {
        switch (state) {
        case SETUP:
            menuRun(menu, items);
            packets = 0;
            if (radioMode == MODE_TX) state = TX_START;
            else if (linkAnnounceReceiver()) state = RX_START;
            break;
        case TX_START:
            prepare(CCxxx0_SFTX);
            fillPacket(packets);
            startSending();
            state = TX_WAIT;
            break;
        case TX_WAIT:
            if (outcome == PACKET_PENDING) break;
            showNumber("Sent:", ++packets);
            halWait(PAUSE_US);
            state = packets < packetCount ? TX_START : SETUP;
            break;
        case RX_START:
            prepare(CCxxx0_SFRX);
            startReceiving();
            state = RX_WAIT;
            break;
        case RX_WAIT:
            if (outcome == PACKET_PENDING) break;
            if (outcome == PACKET_GOOD) showNumber("Received:", ++packets);
            state = RX_START;
            break;
        }
    }
}
