#include "halsrf04.h"
#include "settings_block.h"

void halRfWriteSettingsBlock(void) {
    halSpiWriteBurstReg(CCxxx0_IOCFG2, (const BYTE *)settingsBlock.registers, CONFIG_REGISTERS);
    halSpiWriteBurstReg(CCxxx0_PATABLE, (const BYTE *)settingsBlock.paTable, PATABLE_SIZE);
}
