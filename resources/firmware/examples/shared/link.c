#include "link.h"

void linkInit(void) {
    startBoard();
    POWER_UP_RESET_CCxxx0();
    halRfWriteSettingsBlock();
}

BOOL linkAnnounceReceiver(void) {
    if (RF_TRANSMITS_ONLY()) {
        ebLcdUpdate("This radio", "cannot receive");
        return FALSE;
    }
    ebLcdUpdate("Waiting for", "data");
    return TRUE;
}
