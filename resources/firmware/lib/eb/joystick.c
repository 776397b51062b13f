#include "ebsrf04.h"
#include "halsrf04.h"

/* The limits lie midway between the voltages of the joystick's resistor ladder. */
UINT8 ebGetJoystickPosition(void) {
    ADC_SAMPLE();
    if (ADC0H < 79) return JOYSTICK_DOWN;
    if (ADC0H < 144) return JOYSTICK_LEFT;
    if (ADC0H < 194) return JOYSTICK_RIGHT;
    if (ADC0H < 225) return JOYSTICK_UP;
    return JOY_PUSHED() ? JOYSTICK_PUSHED : JOYSTICK_CENTER;
}
