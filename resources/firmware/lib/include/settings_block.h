/* Radio settings in flash, which the loader replaces with the user's. It finds the block by its mark. */
#ifndef SETTINGS_BLOCK_H
#define SETTINGS_BLOCK_H

#include "common.h"

#define CONFIG_REGISTERS 47
#define PATABLE_SIZE 8

typedef struct {
    /* "RF04SET", then the layout's version. */
    char mark[8];
    /* The program's own bits, by register address: those set in `mask` always come from `value`. */
    BYTE mask[CONFIG_REGISTERS];
    BYTE value[CONFIG_REGISTERS];
    /* The loader writes the rest, with the program's own bits already merged in. */
    BYTE registers[CONFIG_REGISTERS];
    BYTE paTable[PATABLE_SIZE];
} SETTINGS_BLOCK;

/* Volatile, or the compiler could fold in the values that the loader replaces. */
extern volatile const __code SETTINGS_BLOCK settingsBlock;

#define KEEP_MASK(reg, mask, value) [reg] = (mask),
#define KEEP_VALUE(reg, mask, value) [reg] = (value),

/*
 * Defines the block. `kept` is a list of the bits that the program depends on:
 *     #define KEPT(keep) keep(CCxxx0_IOCFG0, 0xFF, 0x06) keep(CCxxx0_PKTCTRL0, 0x03, 0x01)
 *     DEFINE_SETTINGS_BLOCK(KEPT);
 */
#define DEFINE_SETTINGS_BLOCK(kept) \
    volatile const __code SETTINGS_BLOCK settingsBlock = { \
        { 'R', 'F', '0', '4', 'S', 'E', 'T', 1 }, { kept(KEEP_MASK) }, { kept(KEEP_VALUE) }, { 0 }, { 0 } }

/* Writes the block's registers and PATABLE to the radio. */
void halRfWriteSettingsBlock(void);

#endif
