/* What the bootloader needs to know about an application. */
#ifndef APP_DESCRIPTOR_H
#define APP_DESCRIPTOR_H

#include "common.h"

#define APP_START 0x0800
#define APP_SIGNATURE_ADDRESS 0x0846
#define APP_FIRST_PAGE 4
/* This page holds the flash lock byte, and must never be written. */
#define LOCK_PAGE 30

/* The descriptor starts with ID, revision and five hooks, each high byte first. */
#define APP_CONFIGURATION_OFFSET 14

/* TI's bootloader calls the hooks in a way that is not published, so they all lead to this RET. */
#define APP_NO_HOOK_ADDRESS 0x0845

#define HIGH_FIRST(word) (word) >> 8, (word) & 0xFF
#define APP_HEADER(id, revision) \
    HIGH_FIRST(id), HIGH_FIRST(revision), HIGH_FIRST(APP_NO_HOOK_ADDRESS), HIGH_FIRST(APP_NO_HOOK_ADDRESS), \
    HIGH_FIRST(APP_NO_HOOK_ADDRESS), HIGH_FIRST(APP_NO_HOOK_ADDRESS), HIGH_FIRST(APP_NO_HOOK_ADDRESS)

/* One configuration with one vendor interface. Seven bytes for each endpoint must follow. */
#define USB_CONFIGURATION(endpoints) \
    9, 2, 18 + 7 * (endpoints), 0, 1, 1, 0, 0x40, 50, \
    9, 4, 0, 0, (endpoints), 0xFF, 0xFF, 0xFF, 0

extern const __code BYTE appDescriptor[];

/* Gives the program the ID and revision that the bootloader reports over USB. */
#define APP_DESCRIPTOR(id, revision) const __code BYTE appDescriptor[] = { APP_HEADER(id, revision), USB_CONFIGURATION(0) }

#endif
