/* The stand-alone PER tester. docs/per-testing.md describes its menu and what goes over the air. */
#ifndef TESTER_H
#define TESTER_H

#include "common.h"

enum { HOME, MENU, RESULT, AWAITING_MASTER, AWAITING_RESULT, REPLYING, ANNOUNCING, SENDING, RECEIVING };

/* What master and slave tell each other. */
typedef struct {
    UINT16 tag;
    BYTE modem;
    BYTE length;
    UINT32 count;
    UINT32 received;
    /* The mean, in decibels below a milliwatt. */
    BYTE rssi;
    UINT32 crcErrors;
} MESSAGE;

/* What the host is told of it. */
typedef struct {
    BYTE step;
    BYTE role;
    /* Counts the tests that were started. */
    BYTE run;
    MESSAGE message;
} TESTER;

extern __xdata TESTER tester;

void testerInit(void);
/* Starts a test with the menu's choices. */
void testerStart(void);
void testerPoll(void);
/* Returns to the start screen, giving the radio its registers back. */
void testerQuit(void);

#endif
