#include "halsrf04.h"

/* In the order of the struct's members. */
static const __code BYTE ADDRESSES[sizeof(RF_SETTINGS)] = {
    CCxxx0_FSCTRL1, CCxxx0_FSCTRL0, CCxxx0_FREQ2, CCxxx0_FREQ1, CCxxx0_FREQ0,
    CCxxx0_MDMCFG4, CCxxx0_MDMCFG3, CCxxx0_MDMCFG2, CCxxx0_MDMCFG1, CCxxx0_MDMCFG0,
    CCxxx0_CHANNR, CCxxx0_DEVIATN, CCxxx0_FREND1, CCxxx0_FREND0, CCxxx0_MCSM0,
    CCxxx0_FOCCFG, CCxxx0_BSCFG, CCxxx0_AGCCTRL2, CCxxx0_AGCCTRL1, CCxxx0_AGCCTRL0,
    CCxxx0_FSCAL3, CCxxx0_FSCAL2, CCxxx0_FSCAL1, CCxxx0_FSCAL0, CCxxx0_FSTEST,
    CCxxx0_TEST2, CCxxx0_TEST1, CCxxx0_TEST0, CCxxx0_FIFOTHR, CCxxx0_IOCFG2,
    CCxxx0_IOCFG0, CCxxx0_PKTCTRL1, CCxxx0_PKTCTRL0, CCxxx0_ADDR, CCxxx0_PKTLEN,
};

void halRfWriteRfSettings(const RF_SETTINGS *pRfSettings) {
    const BYTE *values = (const BYTE *)pRfSettings;
    UINT8 i;
    for (i = 0; i < sizeof ADDRESSES; i++) halSpiWriteReg(ADDRESSES[i], values[i]);
}
