/* A millisecond clock, and sleeping until something happens. Include this in the file with main(). */
#ifndef TICKS_H
#define TICKS_H

#include "common.h"
#include "regssrf04.h"

typedef struct {
    UINT32 ms;
    UINT16 us;
} TIMESTAMP;

/* The low bits of the clock, refreshed by ticksBeginPass(). */
extern UINT16 now;
#define ELAPSED(since) ((UINT16)(now - (since)))

/* What ticksSleep() writes to PCON. Clearing it, also from an interrupt, calls the sleep off. */
extern volatile __data BYTE sleepMode;
#define STAY_AWAKE() (sleepMode = 0)

void ticksInit(void);
void ticksBeginPass(void);
void ticksSleep(void);
void ticksStamp(__xdata TIMESTAMP *stamp);
void ticksIsr(void) __interrupt(INUM_TIMER2);

#endif
