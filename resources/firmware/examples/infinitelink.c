/*
 * InfiniteLink: Link2 for packets of more than 255 bytes, which start with two length bytes.
 * The radio counts bytes in only eight bits. So a packet begins in infinite length mode, with PKTLEN set to its
 * size modulo 256, and the program changes to fixed length mode once fewer than 256 bytes are to come.
 */
#include "link_interrupts.h"

APP_DESCRIPTOR(0x0E0A, 1);

#define KEPT(keep) KEEP_PACKETS(keep, USERS_WHITENING, LENGTH_INFINITE) KEEP_THRESHOLD(keep)
DEFINE_SETTINGS_BLOCK(KEPT);

UINT16 payloadLength = 270;
static const __code MENU_ITEM MENU[] = { LENGTH_ITEM(270, LONGEST_PAYLOAD), COUNT_ITEM, MODE_ITEM };

#define LENGTH_BYTES 2
/* With so few bytes left to move, and a full FIFO on top, the end is less than 256 bytes away. */
#define NEAR_THE_END 128

/* An interrupt routine calls these, so they must not share RAM with other functions. */
#pragma nooverlay

static void setLengthMode(BYTE mode) {
    halSpiWriteReg(CCxxx0_PKTCTRL0, (halSpiReadReg(CCxxx0_PKTCTRL0) & ~BM_LENGTH_CONFIG) | mode);
}

void startSending(void) {
    packet[0] = payloadLength >> 8;
    packet[1] = payloadLength;
    total = LENGTH_BYTES + payloadLength;
    halSpiWriteReg(CCxxx0_PKTLEN, total % 256);
    setLengthMode(LENGTH_INFINITE);
    beginTx();
}

void startReceiving(void) {
    setLengthMode(LENGTH_INFINITE);
    beginRx();
}

/* Noise can pass for a sync word, and would never end, so an unlikely length is refused. */
static BOOL acceptLength(void) {
    UINT16 length = (UINT16)packet[0] << 8 | packet[1];
    if (length < 256 || length > LONGEST_PAYLOAD) return FALSE;
    halSpiWriteReg(CCxxx0_PKTLEN, (LENGTH_BYTES + length) % 256);
    total = LENGTH_BYTES + length + APPENDED_BYTES;
    return TRUE;
}

void thresholdIsr(void) __interrupt(INUM_EXTERNAL1) {
    BOOL firstReceived = moved == 0;
    serveFifo();
    if (firstReceived && !acceptLength()) endWith(PACKET_BAD);
    else if (total - moved < NEAR_THE_END) setLengthMode(LENGTH_FIXED);
}

void packetIsr(void) __interrupt(INUM_EXTERNAL0) {
    finishPacket();
}

void main(void) {
    linkInit();
    linkRunTest(MENU, COUNT_OF(MENU));
}
