#include "halsrf04.h"

#define ATTEMPTS 10
#define NO_LOCK 0x3F

BOOL halRfCalibrate(void) {
    UINT8 attempt;
    halRfIdle();
    for (attempt = 0; attempt < ATTEMPTS; attempt++) {
        halSpiStrobe(CCxxx0_SCAL);
        do halWait(100); while (!RF_IS_IDLE());
        /* Errata: the lock detector's output is unreliable, but FSCAL1 can be trusted. */
        if (halSpiReadReg(CCxxx0_FSCAL1) != NO_LOCK) return TRUE;
    }
    return FALSE;
}
