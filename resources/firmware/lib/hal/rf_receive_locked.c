#include "halsrf04.h"

BOOL halRfReceivePacketLockDetect(BYTE *rxBuffer, UINT8 *length) {
    const BYTE mcsm0 = halSpiReadReg(CCxxx0_MCSM0);
    BOOL good;
    if (!halRfCalibrate()) {
        *length = 0;
        return FALSE;
    }
    /* An automatic calibration would replace the one that has just been checked. */
    halSpiWriteReg(CCxxx0_MCSM0, mcsm0 & ~BM_FS_AUTOCAL);
    good = halRfReceivePacket(rxBuffer, length);
    halSpiWriteReg(CCxxx0_MCSM0, mcsm0);
    return good;
}
