#include "radio.h"
#include "halsrf04.h"

#define PATABLE_SIZE 8

UINT16 radioChip;
static __xdata BYTE savedRegisters[CCxxx0_REGISTER_COUNT];
static __xdata BYTE savedPaTable[PATABLE_SIZE];

static UINT16 identify(void) {
    BYTE version = halSpiReadStatus(CCxxx0_VERSION);
    /* An empty socket reads as all zeros or all ones. */
    if (version == 0x00 || version == 0xFF) return 0;
    switch (halSpiReadStatus(CCxxx0_PARTNUM)) {
    case 0x00: return version == 0x03 ? 0x1100 : 0x1101;
    case 0x02: return 0x1150;
    case 0x80: return 0x2500;
    case 0x82: return 0x2550;
    default: return 0;
    }
}

void radioInit(void) {
    SPI_INIT(SCLK_6_MHZ);
    POWER_UP_RESET_CCxxx0();
    radioChip = identify();
}

static void waitForIdle(void) {
    UINT8 patience = 100;
    while (halSpiReadStableStatus(CCxxx0_MARCSTATE) != MARC_IDLE && --patience) halWait(20);
}

void radioIdle(void) {
    halSpiStrobe(CCxxx0_SIDLE);
    waitForIdle();
    halSpiStrobe(CCxxx0_SFTX);
    if (RADIO_RECEIVES()) halSpiStrobe(CCxxx0_SFRX);
}

void radioCalibrate(void) {
    halSpiStrobe(CCxxx0_SCAL);
    waitForIdle();
}

void radioSave(void) {
    halSpiReadBurstReg(0, savedRegisters, sizeof savedRegisters);
    halSpiReadBurstReg(CCxxx0_PATABLE, savedPaTable, sizeof savedPaTable);
}

void radioRestore(void) {
    halSpiWriteBurstReg(0, savedRegisters, sizeof savedRegisters);
    halSpiWriteBurstReg(CCxxx0_PATABLE, savedPaTable, sizeof savedPaTable);
}
