#include "ebsrf04.h"

#define SAR_CLOCK_3_MHZ (7 << 3)
#define GROUND 0x1F

void ebAdcInit(UINT8 adcInput) {
    REF0CN = BM_REFSL;
    AMX0N = GROUND;
    AMX0P = adcInput;
    ADC0CF = SAR_CLOCK_3_MHZ | BM_AD0LJST;
    ADC0CN = 0;
    AD0TM = 1;
    AD0EN = 1;
}
