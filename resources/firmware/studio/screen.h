/* Builds the display's two lines piece by piece. */
#ifndef SCREEN_H
#define SCREEN_H

#include "common.h"

/* What the display shows: two strings of up to 16 characters. */
#define LINE_SIZE 17
extern __xdata char screenLines[2 * LINE_SIZE];

void screenBegin(const __code char *text);
void screenSecondLine(const __code char *text);
void screenText(const __code char *text);
void screenNumber(UINT32 value);
void screenShow(void);

/* All of the above, for two fixed lines. */
void screenMessage(const __code char *first, const __code char *second);

#endif
