#include "halsrf04.h"

#pragma nooverlay

void halSpiReadBurstReg(BYTE addr, BYTE *buffer, BYTE count) {
    halSpiSelect();
    halSpiExchange(addr | READ_BURST);
    for (; count; count--) {
        SPI0DAT = 0;
        SPI_WAIT();
        *buffer++ = SPI0DAT;
    }
    SPI_DESELECT();
}

void halSpiWriteBurstReg(BYTE addr, const BYTE *buffer, BYTE count) {
    halSpiSelect();
    halSpiExchange(addr | WRITE_BURST);
    for (; count; count--) {
        SPI0DAT = *buffer++;
        SPI_WAIT();
    }
    SPI_DESELECT();
}
