/* The 2 x 16 display. It takes timer 0 and the SMBus interrupt. Include this in the file with main(). */
#ifndef EBLCD_H
#define EBLCD_H

#include "common.h"
#include "regssrf04.h"

#define LCD_COLUMNS 16

/* Clears the display, and enables interrupts. */
void ebLcdInit(void);

/* Shows two lines of ASCII, in the background. An empty string leaves its line as it is. */
BYTE ebLcdUpdate(const char *pLine1, const char *pLine2);

void ebLcdIsr(void) __interrupt(INUM_SMB0);

#endif
