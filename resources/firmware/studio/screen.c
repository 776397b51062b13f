#include "screen.h"
#include "eblcd.h"

static const __code UINT32 POWERS[] = { 1, 10, 100, 1000, 10000, 100000, 1000000, 10000000 };

__xdata char screenLines[2 * LINE_SIZE];
static BYTE position, limit;

static void put(char c) {
    if (position != limit) screenLines[position++] = c;
    screenLines[position] = '\0';
}

void screenText(const __code char *text) {
    while (*text) put(*text++);
}

void screenBegin(const __code char *text) {
    position = 0;
    limit = LCD_COLUMNS;
    screenText(text);
}

void screenSecondLine(const __code char *text) {
    position = LINE_SIZE;
    limit = LINE_SIZE + LCD_COLUMNS;
    screenText(text);
}

/* By subtraction: a 32-bit division for each digit would keep the FIFO waiting too long. */
void screenNumber(UINT32 value) {
    BYTE place = COUNT_OF(POWERS);
    BOOL started = FALSE;

    while (place--) {
        char digit = '0';
        for (; value >= POWERS[place]; value -= POWERS[place]) digit++;
        if (digit != '0' || place == 0) started = TRUE;
        if (started) put(digit);
    }
}

void screenShow(void) {
    ebLcdUpdate(screenLines, screenLines + LINE_SIZE);
}

void screenMessage(const __code char *first, const __code char *second) {
    screenBegin(first);
    screenSecondLine(second);
    screenShow();
}
