#include "eblcd.h"
#include "ebsrf04.h"
#include "halsrf04.h"

#define ADDRESS 0x76
#define INSTRUCTIONS 0x00
#define DATA 0x40
#define BLANK ((BYTE)0x9B)

/* A refresh is four bus messages: go to line 1, its text, go to line 2, its text. The set-up comes before. */
enum { SETUP, GO_TO_1, TEXT_1, GO_TO_2, TEXT_2, DONE };
#define SETUP_LENGTH 5
#define LINE_1 (SETUP_LENGTH + 1)
#define LINE_2 (LINE_1 + LCD_COLUMNS + 1)
static const __code BYTE STARTS[] = { 0, LINE_1 - 1, LINE_1, LINE_2 - 1, LINE_2, LINE_2 + LCD_COLUMNS };

/* Display on; extended set; contrast; column order; basic set with two lines. */
static const __code BYTE SETUP_BYTES[SETUP_LENGTH] = { 0x0C, 0x21, 0xA0, 0x07, 0x24 };

static __xdata BYTE bytes[LINE_2 + LCD_COLUMNS];
static volatile BYTE message;
static BYTE position;
static __bit addressed;
static volatile __bit stale;

void ebLcdIsr(void) __interrupt(INUM_SMB0) {
    if (STA) {
        STA = 0;
        SMB0DAT = ADDRESS;
        addressed = 1;
    } else if (addressed) {
        SMB0DAT = message == TEXT_1 || message == TEXT_2 ? DATA : INSTRUCTIONS;
        position = STARTS[message];
        addressed = 0;
    } else if (position != STARTS[message + 1]) {
        SMB0DAT = bytes[position++];
    } else {
        if (++message == DONE && stale) {
            message = GO_TO_1;
            stale = 0;
        }
        STO = 1;
        STA = message != DONE;
    }
    SI = 0;
}

/* The character ROM has space, digits, punctuation and capitals at ASCII + 0x80. */
static BYTE toRom(char c) {
    if (c == '$') return 0x82;
    if (c == '@') return 0x80;
    return c <= 'Z' ? c | 0x80 : c;
}

static void setLine(BYTE start, const char *text) {
    BYTE end = start + LCD_COLUMNS;
    if (!*text) return;
    for (; start != end; start++) bytes[start] = *text ? toRom(*text++) : BLANK;
}

BYTE ebLcdUpdate(const char *pLine1, const char *pLine2) {
    setLine(LINE_1, pLine1);
    setLine(LINE_2, pLine2);
    /* If a refresh is running it starts over when it ends, so the last text always gets shown. */
    stale = 1;
    if (message == DONE) {
        stale = 0;
        message = GO_TO_1;
        STA = 1;
    }
    return TRUE;
}

void ebLcdInit(void) {
    BYTE i;

    P_RESET_N = 0;
    halWait(10);
    P_RESET_N = 1;
    for (i = 0; i < sizeof bytes; i++) bytes[i] = i < SETUP_LENGTH ? SETUP_BYTES[i] : BLANK;
    bytes[LINE_1 - 1] = 0x80;
    bytes[LINE_2 - 1] = 0xC0;

    /* Timer 0 overflows at 200 kHz, three times for each bit on the bus. */
    TMOD = (TMOD & 0xF0) | 0x02;
    CKCON |= BM_T0M;
    TH0 = (BYTE)(256 - 120);
    TR0 = 1;
    SMB0CF = BM_ENSMB | BM_INH | BM_EXTHOLD;
    EIE1 |= BM_ESMB0;
    EA = 1;
    message = SETUP;
    STA = 1;
}
