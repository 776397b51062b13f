#include "menu.h"

void startBoard(void) {
    CLOCK_INIT();
    IO_PORT_INIT();
    SPI_INIT(SCLK_6_MHZ);
    ebAdcInit(ADC_JOY);
    ebLcdInit();
}
