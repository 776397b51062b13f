#include "halsrf04.h"

static void program(UINT16 address, BYTE value, BYTE mode) {
    /* The supply monitor resets the chip rather than let it write at too low a voltage. */
    RSTSRC = PORSF;
    FLKEY = 0xA5;
    FLKEY = 0xF1;
    PSCTL = mode;
    *(volatile __xdata BYTE *)address = value;
    PSCTL = 0;
}

void halFlashErase(UINT8 page) {
    VDM0CN = BM_VDMEN;
    halWait(100);
    program((UINT16)page * FLASH_PAGE_SIZE, 0, PSEE | PSWE);
}

void halFlashWrite(UINT16 address, BYTE value) {
    program(address, value, PSWE);
}
