#include "halsrf04.h"

void halRfSendPacket(const BYTE *txBuffer, UINT8 size) {
    halSpiWriteBurstReg(CCxxx0_TXFIFO, txBuffer, size);
    halSpiStrobe(CCxxx0_STX);
    halRfWaitForPacket();
}
