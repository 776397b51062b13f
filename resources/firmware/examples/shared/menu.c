#include "menu.h"

const __code char *const __code MODE_NAMES[2] = { "Tx", "Rx" };

static __xdata UINT8 held;
static __xdata UINT8 line;

/* The joystick's direction, once for each move. Its voltage passes other directions on the way, so it must settle. */
static UINT8 nextMove(void) {
    UINT8 position = ebGetJoystickPosition();

    if (position == held) return JOYSTICK_CENTER;
    halWait(DEBOUNCE_US);
    if (position != ebGetJoystickPosition()) return JOYSTICK_CENTER;
    return held = position;
}

static void edit(const __code MENU_ITEM *item, UINT8 move) {
    UINT16 value = *item->value;

    if (move == JOYSTICK_LEFT && value > item->min) value -= item->step;
    if (move == JOYSTICK_RIGHT && value < item->max) value += item->step;
    *item->value = value;

    if (item->names) ebLcdUpdate(item->title, item->names[value]);
    else showNumber(item->title, value);
}

void menuRun(const __code MENU_ITEM *items, UINT8 count) {
    if (line != count) edit(items + line, JOYSTICK_CENTER);

    while (!(ebButtonPushed() && line == count)) {
        UINT8 move = nextMove();

        if (move == JOYSTICK_CENTER) continue;
        if (move == JOYSTICK_UP && line > 0) line--;
        if (move == JOYSTICK_DOWN && line < count) line++;
        if (line == count) ebLcdUpdate("Press S1", "to start");
        else edit(items + line, move);
    }
}

UINT8 menuChooseMode(void) {
    UINT8 mode = MODE_TX;
    UINT8 move = JOYSTICK_LEFT;

    for (; move != JOYSTICK_PUSHED; move = nextMove()) {
        if (move != JOYSTICK_LEFT && move != JOYSTICK_RIGHT) continue;
        mode = move == JOYSTICK_LEFT ? MODE_TX : MODE_RX;
        ebLcdUpdate(mode == MODE_TX ? "Mode: Tx >" : "Mode: < Rx", "Push to confirm");
    }
    return mode;
}
