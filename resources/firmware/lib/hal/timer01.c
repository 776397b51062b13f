#include "halsrf04.h"

void halSetupTimer01(UINT8 timer01, UINT8 clkSource, UINT8 mode, BOOL timerInt) {
    if (clkSource != SYSCLK) CKCON = (CKCON & ~BM_SCA) | clkSource;
    if (timer01 == TIMER_0) {
        TR0 = 0;
        TF0 = 0;
        TMOD = (TMOD & 0xF0) | mode;
        SET_BITS(CKCON, BM_T0M, clkSource == SYSCLK);
        ET0 = timerInt;
    } else {
        TR1 = 0;
        TF1 = 0;
        TMOD = (TMOD & 0x0F) | mode << 4;
        SET_BITS(CKCON, BM_T1M, clkSource == SYSCLK);
        ET1 = timerInt;
    }
}
