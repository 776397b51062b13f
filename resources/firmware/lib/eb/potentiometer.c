#include "ebsrf04.h"
#include "halsrf04.h"

UINT8 ebReadPotentiometer(void) {
    ADC_SAMPLE();
    return ADC0H;
}
