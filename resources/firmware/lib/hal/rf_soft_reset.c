#include "halsrf04.h"

void halRfReset(void) {
    halSpiStrobe(CCxxx0_SRES);
    /* Selecting it again waits until the reset is over. */
    halSpiSelect();
    SPI_DESELECT();
}
