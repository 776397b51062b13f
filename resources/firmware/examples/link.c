/* Link: the simplest radio link. S1 sends a packet that fits the FIFO, and the other board counts it. */
#include "link.h"

APP_DESCRIPTOR(0x0E06, 1);

#define KEPT(keep) KEEP_PACKETS(keep, USERS_WHITENING, LENGTH_VARIABLE)
DEFINE_SETTINGS_BLOCK(KEPT);

/* The first byte says how many follow. */
static const __code BYTE PACKET[] = { 20, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19 };

static void send(void) {
    halRfSendPacket(PACKET, sizeof PACKET);
}

static BOOL receive(void) {
    static __xdata BYTE payload[MAX_FIFO_PAYLOAD];
    UINT8 length = sizeof payload;
    return halRfReceivePacket(payload, &length);
}

void main(void) {
    linkInit();
    linkRunSimple(send, receive);
}
