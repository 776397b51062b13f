#include "halsrf04.h"

BOOL halRfSendPacketLockDetect(const BYTE *txBuffer, UINT8 size) {
    const BYTE mcsm0 = halSpiReadReg(CCxxx0_MCSM0);
    if (!halRfCalibrate()) return FALSE;
    /* An automatic calibration would replace the one that has just been checked. */
    halSpiWriteReg(CCxxx0_MCSM0, mcsm0 & ~BM_FS_AUTOCAL);
    halRfSendPacket(txBuffer, size);
    halSpiWriteReg(CCxxx0_MCSM0, mcsm0);
    return TRUE;
}
