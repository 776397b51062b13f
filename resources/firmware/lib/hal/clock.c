#include "halsrf04.h"

#define INTERNAL_12_MHZ 0x83
#define MULTIPLIER_HALVED 0x02

void halInitClock(void) {
    PCA0MD &= ~BM_WDTE;
    /* The core must not run from the multiplier while that restarts. */
    OSCICN = INTERNAL_12_MHZ;
    CLKSEL = 0;
    CLKMUL = 0;
    CLKMUL = BM_MULEN;
    halWait(5);
    CLKMUL = BM_MULEN | BM_MULINIT;
    while (!(CLKMUL & BM_MULRDY));
    CLKSEL = MULTIPLIER_HALVED;
}
