#include "ebsrf04.h"
#include "halsrf04.h"

/* A ninth data bit that is always 1 serves as the extra stop bit. */
#define NINTH_BIT_HIGH 0x88

void halUartSetup(UINT16 baudRate, UINT8 options) {
    halSetupTimer01(TIMER_1, baudRate >> 8, MODE_2, INT_OFF);
    TH1 = -(BYTE)baudRate;
    TL1 = TH1;
    TIMER1_RUN(TRUE);

    SCON0 = options & UART_TWO_STOP_BITS ? NINTH_BIT_HIGH : 0;
    RS_232_FORCE_ON();
    if (options & UART_FLOW_CONTROL) {
        HARDWARE_FLOW_CONTROL_ENABLE();
        UART_CTS_FLOW_ENABLE();
    } else {
        HARDWARE_FLOW_CONTROL_DISABLE();
    }
    UART_TX_ENABLE();
    UART_RX_ENABLE();
}
