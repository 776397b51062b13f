#include "link_test.h"

/* Interrupt routines call these, so they must not share RAM with other functions. */
#pragma nooverlay

__xdata BYTE packet[2 + LONGEST_PAYLOAD + APPENDED_BYTES];
UINT16 moved, total;

void writeFifo(UINT8 most) {
    if (most > total - moved) most = total - moved;
    halSpiWriteBurstReg(CCxxx0_TXFIFO, packet + moved, most);
    moved += most;
}

void readFifo(UINT8 most) {
    if (most > total - moved) most = total - moved;
    halSpiReadBurstReg(CCxxx0_RXFIFO, packet + moved, most);
    moved += most;
}
