/* Packet handling in software, for when the radio's own is off. */
#ifndef CULSRF04_H
#define CULSRF04_H

#include "common.h"

#define CRC_INIT 0xFFFF

/* Adds a byte to the CRC that the radios use: polynomial 0x8005, high bit first, starting from CRC_INIT. */
UINT16 culCalcCRC(BYTE crcData, UINT16 crcReg);

/* Reads serial data from GDO0, clocked by GDO2, and returns right after these four bytes. `sync3` comes first. */
void culSyncSearch(UINT8 sync3, UINT8 sync2, UINT8 sync1, UINT8 sync0);

#endif
