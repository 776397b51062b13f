/* Joystick: its direction is one voltage, which the ADC reads and the display names. */
#include "menu.h"

APP_DESCRIPTOR(0x0E01, 1);

static const __code char *const __code NAMES[] = {
    [JOYSTICK_CENTER] = "Center", [JOYSTICK_UP] = "Up",       [JOYSTICK_DOWN] = "Down",
    [JOYSTICK_LEFT] = "Left",     [JOYSTICK_RIGHT] = "Right", [JOYSTICK_PUSHED] = "Pushed",
};

void main(void) {
    startBoard();

    for (;;) {
        UINT8 position = ebGetJoystickPosition();

        ebLcdUpdate("Position:", NAMES[position]);
        while (ebGetJoystickPosition() == position);
    }
}
