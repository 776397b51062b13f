#include "menu.h"
#include "keys.h"
#include "radio.h"
#include "screen.h"

static const __code BYTE LENGTHS[] = { 8, 16, 20, 32, 48, 61, 100, 150, 200, 255 };
/* Multiples of 100, which keeps the percentage within 32 bits. */
static const __code UINT32 COUNTS[] = { 100, 200, 500, 1000, 10000, 100000, 1000000 };
static const __code BYTE SIZES[] = { BAND_COUNT, 2, MODEM_COUNT, COUNT_OF(LENGTHS), COUNT_OF(COUNTS) };
static const __code char *const __code TITLES[] = { "Band", "Role", "Preset", "Packet length", "Packets" };
#define USUAL_LENGTH 2

const __code PRESETS *presets;
__xdata BYTE choices[ITEM_START];
static BYTE current;

BYTE menuLength(void) {
    return LENGTHS[choices[ITEM_LENGTH]];
}

UINT32 menuCount(void) {
    return COUNTS[choices[ITEM_COUNT]];
}

void menuInit(void) {
    presets = radioChip >= 0x2500 ? &PRESETS_CC2500 : radioChip == 0x1101 ? &PRESETS_CC1101 : &PRESETS_CC1100;
    choices[ITEM_BAND] = presets->usualBand;
    choices[ITEM_PRESET] = presets->usualModem;
    choices[ITEM_LENGTH] = USUAL_LENGTH;
}

BOOL menuChoose(const __xdata BYTE *wanted) {
    BYTE item;
    for (item = 0; item != ITEM_START; item++) {
        if (wanted[item] >= SIZES[item]) return FALSE;
        choices[item] = wanted[item];
    }
    return TRUE;
}

static void showValue(BYTE choice) {
    switch (current) {
    case ITEM_BAND:
        screenText(presets->bands[choice].label);
        break;
    case ITEM_ROLE:
        screenText(choice == ROLE_MASTER ? "Master" : "Slave");
        break;
    case ITEM_PRESET:
        screenText(presets->modems[choice].label);
        break;
    case ITEM_LENGTH:
        screenNumber(menuLength());
        screenText(" bytes");
        break;
    default:
        screenNumber(menuCount());
    }
}

void menuOpen(BYTE item) {
    current = item;
    if (item == ITEM_START) {
        screenMessage(choices[ITEM_ROLE] == ROLE_MASTER ? "Master ready" : "Slave ready", "S1 to start");
        return;
    }
    screenBegin(TITLES[item]);
    screenSecondLine("< ");
    showValue(choices[item]);
    screenText(" >");
    screenShow();
}

/* A slave learns the items after its role from the master. */
static BYTE lastChoice(void) {
    return choices[ITEM_ROLE] == ROLE_SLAVE ? ITEM_ROLE : ITEM_COUNT;
}

static void change(BOOL forwards) {
    BYTE size = current == ITEM_ROLE && !RADIO_RECEIVES() ? 1 : SIZES[current];
    choices[current] = (BYTE)(choices[current] + (forwards ? 1 : size - 1)) % size;
}

BOOL menuKey(BYTE key) {
    if (current == ITEM_START) {
        if (key == KEY_S1) return TRUE;
        if (key == JOYSTICK_UP) current = lastChoice();
    } else if (key == JOYSTICK_UP) {
        if (current) current--;
    } else if (key == JOYSTICK_DOWN || key == KEY_S1) {
        current = current == lastChoice() ? ITEM_START : current + 1;
    } else {
        change(key == JOYSTICK_RIGHT);
    }
    menuOpen(current);
    return FALSE;
}
