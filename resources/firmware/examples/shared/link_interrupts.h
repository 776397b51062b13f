/*
 * The two interrupts of Link2 and InfiniteLink.
 * The threshold interrupt (GDO2, INT1) comes when a FIFO needs attention, and the packet interrupt (GDO0, INT0) at the end.
 */
#ifndef LINK_INTERRUPTS_H
#define LINK_INTERRUPTS_H

#include "link_test.h"

/* With this threshold, the interrupt means that 60 bytes are free in the TX FIFO, or waiting in the RX FIFO. */
#define KEEP_THRESHOLD(keep) keep(CCxxx0_FIFOTHR, BM_FIFO_THR, 14)
#define THRESHOLD_BYTES 60

/* Sends `total` bytes of `packet`, or listens. The interrupts do the rest. */
void beginTx(void);
void beginRx(void);

/* For the threshold interrupt: refills the TX FIFO, or drains the RX FIFO. */
void serveFifo(void);

/* For the packet interrupt: reads what is left of a received packet, and reports the outcome. */
void finishPacket(void);

/* Turns both interrupts off, and hands the radio back to the main loop. */
void endWith(UINT8 result);

#endif
