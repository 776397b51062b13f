#include "ebsrf04.h"
#include "halsrf04.h"

/* These may be called from an interrupt routine, so they must not share RAM with other functions. */
#pragma nooverlay

void halSpiSelect(void) {
    UINT8 patience = 200;
    NSSMD0 = 0;
    while (P_SO && --patience) halWait(10);
}

BYTE halSpiExchange(BYTE value) {
    SPI0DAT = value;
    SPI_WAIT();
    return SPI0DAT;
}

void halSpiStrobe(BYTE strobe) {
    halSpiSelect();
    halSpiExchange(strobe);
    SPI_DESELECT();
}

static BYTE access(BYTE header, BYTE value) {
    halSpiSelect();
    halSpiExchange(header);
    value = halSpiExchange(value);
    SPI_DESELECT();
    return value;
}

BYTE halSpiReadReg(BYTE addr) {
    return access(addr | READ_SINGLE, 0);
}

BYTE halSpiReadStatus(BYTE addr) {
    return access(addr | READ_BURST, 0);
}

void halSpiWriteReg(BYTE addr, BYTE value) {
    access(addr, value);
}
