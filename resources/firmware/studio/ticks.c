#include "ticks.h"
#include "halsrf04.h"

/* Timer 2 counts SYSCLK / 12. */
#define COUNTS_PER_US 2
#define RELOAD RELOAD_FOR(1000, SYSCLK_KHZ / 12)

UINT16 now;
volatile __data BYTE sleepMode;
static volatile UINT32 milliseconds;

void ticksIsr(void) __interrupt(INUM_TIMER2) {
    TF2H = 0;
    milliseconds++;
    STAY_AWAKE();
}

void ticksInit(void) {
    halSetupTimer23(TIMER_2, SYSCLK_DIV_12, SYSCLK_DIV_12, MODE_0, INT_ON);
    SET_RELOAD_VALUE_TIMER2_16BIT(1000, SYSCLK_KHZ / 12);
    TIMER2_RUN(TRUE);
}

void ticksBeginPass(void) {
    sleepMode = PCON_IDLE;
    do {
        now = milliseconds;
    } while (now != (UINT16)milliseconds);
}

/* One instruction both tests and sleeps, so no interrupt can slip in between. */
void ticksSleep(void) {
    __asm
        mov _PCON, _sleepMode
        mov _PCON, #0       ; the core wants an instruction of several bytes after going idle
    __endasm;
}

void ticksStamp(__xdata TIMESTAMP *stamp) {
    BYTE high, low;
    do {
        stamp->ms = milliseconds;
        high = TMR2H;
        low = TMR2L;
    } while (high != TMR2H || TF2H || (BYTE)stamp->ms != (BYTE)milliseconds);
    stamp->us = (UINT16)((high << 8 | low) - (UINT16)RELOAD) / COUNTS_PER_US;
}
