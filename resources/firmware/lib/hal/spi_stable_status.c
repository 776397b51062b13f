#include "halsrf04.h"

BYTE halSpiReadStableStatus(BYTE addr) {
    BYTE previous, value = halSpiReadStatus(addr);
    do {
        previous = value;
        value = halSpiReadStatus(addr);
    } while (value != previous);
    return value;
}
