#include "ebsrf04.h"
#include "halsrf04.h"

static __bit held;

BOOL ebButtonPushed(void) {
    if (BUTTON_PUSHED() == held) return FALSE;
    halWait(DEBOUNCE_US);
    if (BUTTON_PUSHED() == held) return FALSE;
    held = !held;
    return held;
}
