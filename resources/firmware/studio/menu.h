/* The stand-alone tester's menu. */
#ifndef MENU_H
#define MENU_H

#include "common.h"
#include "presets.h"

enum { ITEM_BAND, ITEM_ROLE, ITEM_PRESET, ITEM_LENGTH, ITEM_COUNT, ITEM_START };
enum { ROLE_MASTER, ROLE_SLAVE };

extern const __code PRESETS *presets;
/* For each item, the index of the chosen value. */
extern __xdata BYTE choices[ITEM_START];

void menuInit(void);
/* Takes the choices from the host. Returns whether they are valid. */
BOOL menuChoose(const __xdata BYTE *wanted);
void menuOpen(BYTE item);
/* Returns whether the user has started the test. */
BOOL menuKey(BYTE key);
BYTE menuLength(void);
UINT32 menuCount(void);

#endif
