/* The joystick and S1 as debounced key presses. */
#ifndef KEYS_H
#define KEYS_H

#include "ebsrf04.h"

/* The other keys are the JOYSTICK_ positions. */
#define KEY_NONE JOYSTICK_CENTER
#define KEY_S1 (JOYSTICK_PUSHED + 1)

/* The key that is down now. */
extern BYTE keyHeld;

/* Returns each press once. */
BYTE keysPoll(void);

#endif
