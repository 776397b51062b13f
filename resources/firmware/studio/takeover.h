#ifndef TAKEOVER_H
#define TAKEOVER_H

#include "regssrf04.h"

/*
 * An interrupt that the bootloader left enabled can come before our first instruction. With a handler for the last
 * vector, SDCC fills all the unused ones with RETI; otherwise they would lead into the middle of the start-up code.
 */
void takeoverStrayIsr(void) __interrupt(INUM_VBUS);

#endif
