#include "culsrf04.h"
#include "ebsrf04.h"
#include "halsrf04.h"

void culSyncSearch(UINT8 sync3, UINT8 sync2, UINT8 sync1, UINT8 sync0) {
    const UINT32 wanted = (UINT32)sync3 << 24 | (UINT32)sync2 << 16 | (UINT16)sync1 << 8 | sync0;
    /* It starts as the opposite of the first bit, so that nothing matches before 32 bits have come. */
    UINT32 window = sync3 & 0x80 ? 0 : 0xFFFFFFFF;
    do {
        window <<= 1;
        WAIT_FOR_RISING_EDGE(P_GDO2);
        if (P_GDO0) window |= 1;
    } while (window != wanted);
}
