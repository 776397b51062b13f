#include "keys.h"
#include "ticks.h"

#define SAMPLE_MS 10

static UINT16 lastSample;
static BYTE sampled;
BYTE keyHeld;

BYTE keysPoll(void) {
    BYTE previous = sampled;

    if (ELAPSED(lastSample) < SAMPLE_MS) return KEY_NONE;
    lastSample = now;
    sampled = BUTTON_PUSHED() ? KEY_S1 : ebGetJoystickPosition();
    /* Two samples must agree: contacts bounce, and the joystick's voltage passes other positions on its way. */
    if (sampled != previous || sampled == keyHeld) return KEY_NONE;
    return keyHeld = sampled;
}
