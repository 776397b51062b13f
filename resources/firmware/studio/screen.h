/* Builds the display's two lines piece by piece. */
#ifndef SCREEN_H
#define SCREEN_H

#include "common.h"

void screenBegin(const __code char *text);
void screenSecondLine(const __code char *text);
void screenText(const __code char *text);
void screenNumber(UINT32 value);
void screenShow(void);

/* All of the above, for two fixed lines. */
void screenMessage(const __code char *first, const __code char *second);

#endif
