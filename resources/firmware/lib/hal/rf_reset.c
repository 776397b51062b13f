#include "halsrf04.h"

void halRfPowerUpReset(void) {
    halSpiSelect();
    SPI_DESELECT();
    halWait(50);
    halSpiStrobe(CCxxx0_SRES);
    /* Selecting it again waits until the reset is over. */
    halSpiSelect();
    SPI_DESELECT();
}
