/* Audio: a timer interrupt carries the microphone to the headphones, through the ADC and PWM. */
#include "menu.h"

APP_DESCRIPTOR(0x0E00, 1);

#define SAMPLE_US 40

/* Each sample is converted while the one before it plays, so this never waits. */
void sampleIsr(void) __interrupt(INUM_TIMER1) {
    /* The pin is high from this count up to 255, so a higher voltage needs a lower count. */
    PCA0CPH0 = ~ADC0H;
    AD0BUSY = 1;
}

/* 8-bit PWM at 94 kHz. The board's filter leaves only its mean level. */
static void startPwm(void) {
    PCA0MD = BM_CPS_SYSCLK;
    PCA0CPM0 = BM_ECOM | BM_PWM;
    CR = 1;
}

void main(void) {
    startBoard();
    ebLcdUpdate("Audio loop-back", "Use a headset");
    ebAdcInit(ADC_AUDIO);
    startPwm();

    halSetupTimer01(TIMER_1, SYSCLK_DIV_12, MODE_2, INT_ON);
    SET_RELOAD_VALUE_TIMER1(SAMPLE_US, SYSCLK_KHZ / 12);
    /* The display and USB must not delay a sample. */
    INT_PRIORITY(INUM_TIMER1, HIGH);
    TIMER1_RUN(TRUE);

    for (;;) PCON = PCON_IDLE;
}
