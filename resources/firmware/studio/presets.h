/* The stand-alone tester's radio settings. The build generates the table from the app's own presets. */
#ifndef PRESETS_H
#define PRESETS_H

#include "common.h"
#include "regssrf04.h"

#define BAND_COUNT 4
#define MODEM_COUNT 4

typedef struct {
    const __code char *label;
    BYTE freq[3];
    BYTE test0;
    /* 0 dBm. */
    BYTE power;
    BYTE rssiOffsets[MODEM_COUNT];
} BAND;

typedef struct {
    const __code char *label;
    UINT16 microsecondsPerByte;
    BYTE registers[CCxxx0_REGISTER_COUNT];
} MODEM;

typedef struct {
    BYTE usualBand;
    BYTE usualModem;
    BAND bands[BAND_COUNT];
    /* Slowest first. */
    MODEM modems[MODEM_COUNT];
} PRESETS;

/* The transmit-only chips use their transceivers'. */
extern const __code PRESETS PRESETS_CC1100, PRESETS_CC1101, PRESETS_CC2500;

#endif
