#include "halsrf04.h"

void halRfIdle(void) {
    halSpiStrobe(CCxxx0_SIDLE);
    while (!RF_IS_IDLE());
}
