#include "ebsrf04.h"
#include "halsrf04.h"

void halRfWaitForPacket(void) {
    UINT16 polls = 0;
    /* A long interrupt can hide the whole pulse, so ask the radio now and then whether it has finished. */
    while (!P_GDO0) {
        if (++polls == 0 && RF_IS_IDLE()) return;
    }
    while (P_GDO0);
}
