/* What the examples share: start-up, numbers on the display, and the menus. Include this in the file with main(). */
#ifndef MENU_H
#define MENU_H

#include "app_descriptor.h"
#include "eblcd.h"
#include "ebsrf04.h"
#include "halsrf04.h"

/* Sets up the clock, the pins, SPI, the ADC (for the joystick) and the display, and enables interrupts. */
void startBoard(void);

/* Shows a label on the first line, and a number on the second. Not for interrupt routines. */
void showNumber(const char *label, UINT16 number);

typedef struct {
    const __code char *title;
    /* The variable that the line edits. What it holds at first is the default. */
    UINT16 *value;
    UINT16 min, max, step;
    /* A name for each value, or none to show the number. */
    const __code char *const __code *names;
} MENU_ITEM;

#define MENU_NUMBER(title, variable, min, max, step) { title, &(variable), min, max, step, 0 }
#define MENU_CHOICE(title, variable, names) { title, &(variable), 0, COUNT_OF(names) - 1, 1, names }

/*
 * Up and down choose a line, and left and right change its value. Below the last item comes "Press S1 to start",
 * where S1 makes this return. A later call goes on from there, and leaves the display alone until the joystick moves.
 */
void menuRun(const __code MENU_ITEM *items, UINT8 count);

enum { MODE_TX, MODE_RX };
extern const __code char *const __code MODE_NAMES[2];

/* The short menu: left for MODE_TX or right for MODE_RX, then a push on the joystick. */
UINT8 menuChooseMode(void);

#endif
