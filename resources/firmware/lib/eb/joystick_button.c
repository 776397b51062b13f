#include "ebsrf04.h"
#include "halsrf04.h"

static __bit held;

BOOL ebJoyPushed(void) {
    if (JOY_PUSHED() == held) return FALSE;
    halWait(DEBOUNCE_US);
    if (JOY_PUSHED() == held) return FALSE;
    held = !held;
    return held;
}
