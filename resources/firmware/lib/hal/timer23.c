#include "halsrf04.h"

/* In CKCON. Timer 3 has the next two bits. */
#define T2ML 0x10
#define T2MH 0x20

void halSetupTimer23(UINT8 timerOption, UINT8 clkSourceH, UINT8 clkSourceL, UINT8 mode, BOOL timerInt) {
    BYTE control = 0;
    BYTE undivided = 0;

    if (clkSourceL == SYSCLK) undivided = T2ML;
    if (clkSourceL == EXTCLK_DIV_8) control = BM_TXCLK;
    if (mode == MODE_1) {
        control |= BM_TSPLIT | BM_TFLEN;
        if (clkSourceH == SYSCLK) undivided |= T2MH;
        if (clkSourceH == EXTCLK_DIV_8) control |= BM_TXCLK;
    }

    if (timerOption == TIMER_2) {
        CKCON = (CKCON & ~(T2MH | T2ML)) | undivided;
        TMR2CN = control;
        INT_ENABLE(INUM_TIMER2, timerInt);
    } else {
        CKCON = (CKCON & ~((T2MH | T2ML) << 2)) | undivided << 2;
        TMR3CN = control;
        INT_ENABLE(INUM_TIMER3, timerInt);
    }
}
