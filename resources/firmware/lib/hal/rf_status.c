#include "halsrf04.h"

/* It may be called from an interrupt routine, so it must not share RAM with other functions. */
#pragma nooverlay

BYTE halRfGetStatus(BYTE fifo) {
    BYTE previous, status;
    halSpiSelect();
    status = halSpiExchange(CCxxx0_SNOP | fifo);
    /* Errata: a status byte that is read while it changes can be garbage. */
    do {
        previous = status;
        status = halSpiExchange(CCxxx0_SNOP | fifo);
    } while (status != previous);
    SPI_DESELECT();
    return status;
}
