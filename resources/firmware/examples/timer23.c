/* Timer23: timer 2 as two 8-bit timers, each with its own clock and period, and each blinking an LED. */
#include "menu.h"

APP_DESCRIPTOR(0x0E05, 1);

#define GREEN_US 10.6
#define RED_US 21
#define OVERFLOWS_PER_TOGGLE 10000

/* The halves share one interrupt. Their flags tell them apart, and only software clears those. */
void overflowIsr(void) __interrupt(INUM_TIMER2) {
    static UINT16 high, low;

    if (TF2H) {
        TF2H = 0;
        if (++high == OVERFLOWS_PER_TOGGLE) {
            high = 0;
            SET_GLED(!P_LED1);
        }
    }
    if (TF2L) {
        TF2L = 0;
        if (++low == OVERFLOWS_PER_TOGGLE) {
            low = 0;
            SET_RLED(!P_LED2);
        }
    }
}

void main(void) {
    startBoard();
    ebLcdUpdate("Green: high half", "Red: low half");

    halSetupTimer23(TIMER_2, SYSCLK, SYSCLK_DIV_12, MODE_1, INT_OFF);
    SET_RELOAD_VALUE_TIMER2_8BIT(GREEN_US, RED_US, SYSCLK_KHZ, SYSCLK_KHZ / 12);
    /* Overflows come so fast that some would be missed while the display or USB is served. */
    INT_PRIORITY(INUM_TIMER2, HIGH);
    INT_ENABLE(INUM_TIMER2, INT_ON);
    TIMER2_RUN(TRUE);

    for (;;) PCON = PCON_IDLE;
}
