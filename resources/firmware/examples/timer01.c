/* Timer01: timer 1's interrupt counts in binary on the four LEDs, at a speed set by the potmeter. */
#include "menu.h"

APP_DESCRIPTOR(0x0E04, 1);

/* One byte, so the interrupt can never see it half written. */
static volatile UINT8 speed;

void countIsr(void) __interrupt(INUM_TIMER1) {
    static UINT8 count;

    /* The 16-bit mode has no reload. The higher the timer starts, the sooner it overflows: 131 ms down to 0.5. */
    TH1 = speed;
    count++;
    SET_GLED(count & 1 ? LED_ON : LED_OFF);
    SET_RLED(count & 2 ? LED_ON : LED_OFF);
    SET_YLED(count & 4 ? LED_ON : LED_OFF);
    SET_BLED(count & 8 ? LED_ON : LED_OFF);
}

void main(void) {
    startBoard();
    ebAdcInit(ADC_POT);
    ebLcdUpdate("Turn the knob to", "change the speed");

    halSetupTimer01(TIMER_1, SYSCLK_DIV_48, MODE_1, INT_ON);
    TIMER1_RUN(TRUE);

    for (;;) speed = ebReadPotentiometer();
}
