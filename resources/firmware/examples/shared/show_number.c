#include "menu.h"

void showNumber(const char *label, UINT16 number) {
    static __xdata char digits[sizeof "65535"];
    __xdata char *first = digits + sizeof digits - 1;

    do {
        *--first = '0' + number % 10;
        number /= 10;
    } while (number);
    ebLcdUpdate(label, first);
}
