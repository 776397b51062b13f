#include "link.h"

void linkRunSimple(void (*send)(void), BOOL (*receive)(void)) {
    UINT16 packets = 0;

    while (menuChooseMode() == MODE_RX) {
        if (linkAnnounceReceiver()) {
            for (;;) {
                if (receive()) showNumber("Received:", ++packets);
            }
        }
        /* The refusal stays on the display until the joystick goes left. */
        while (ebGetJoystickPosition() != JOYSTICK_LEFT);
    }

    ebLcdUpdate("Mode: Tx", "Press S1 to send");
    for (;;) {
        if (!ebButtonPushed()) continue;
        send();
        showNumber("Sent:", ++packets);
    }
}
