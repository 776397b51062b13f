/* Potmeter: each press of S1 reads the knob through the ADC, and shows it as 0 to 255. */
#include "menu.h"

APP_DESCRIPTOR(0x0E02, 1);

void main(void) {
    startBoard();
    ebAdcInit(ADC_POT);
    ebLcdUpdate("Turn the knob,", "then press S1");

    for (;;) {
        if (ebButtonPushed()) showNumber("Value", ebReadPotentiometer());
    }
}
