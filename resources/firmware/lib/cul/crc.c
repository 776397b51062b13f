#include "culsrf04.h"

#define POLYNOMIAL 0x8005

UINT16 culCalcCRC(BYTE crcData, UINT16 crcReg) {
    UINT8 bits = 8;
    crcReg ^= (UINT16)crcData << 8;
    do {
        crcReg = crcReg & 0x8000 ? (crcReg << 1) ^ POLYNOMIAL : crcReg << 1;
    } while (--bits);
    return crcReg;
}
