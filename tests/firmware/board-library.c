/* Runs one piece of the library at a time for board-library.test.ts, which asks for it by its line number. */
#include "eblcd.h"
#include "ebsrf04.h"
#include "halsrf04.h"

volatile __xdata __at(0x300) UINT16 line;
volatile __xdata __at(0x302) UINT16 result;
volatile __xdata __at(0x304) UINT16 arguments[5];
__xdata __at(0x310) BYTE buffer[32];

/* Interrupts show on the LEDs. */
void gdo0Isr(void) __interrupt(INUM_EXTERNAL0) { P_LED1 = !P_LED1; }
void gdo2Isr(void) __interrupt(INUM_EXTERNAL1) { P_LED1 = !P_LED1; }
void timer0Isr(void) __interrupt(INUM_TIMER0) { P_LED1 = !P_LED1; }
void timer1Isr(void) __interrupt(INUM_TIMER1) { P_LED1 = !P_LED1; }

void timer2Isr(void) __interrupt(INUM_TIMER2) {
    if (TF2H) { INT_SETFLAG(INUM_TIMER2, 0); P_LED1 = !P_LED1; }
    if (TF2L) { TF2L = 0; P_LED2 = !P_LED2; }
}

void timer3Isr(void) __interrupt(INUM_TIMER3) {
    if (INT_GETFLAG(INUM_TIMER3)) { INT_SETFLAG(INUM_TIMER3, 0); P_LED1 = !P_LED1; }
    if (TMR3CN & 0x40) { TMR3CN &= ~0x40; P_LED2 = !P_LED2; }
}

static const __code UINT16 RATES[] = {
    UART_BAUDRATE_1200, UART_BAUDRATE_2400, UART_BAUDRATE_4800, UART_BAUDRATE_9600, UART_BAUDRATE_19200,
    UART_BAUDRATE_38400, UART_BAUDRATE_57600, UART_BAUDRATE_115200, UART_BAUDRATE_230400,
};

static UINT16 a, b, c, d, e;

#define STEP(name, ...) case __LINE__: __VA_ARGS__; break;

static void perform(void) {
    switch (line) {
    STEP(CLOCK_INIT, CLOCK_INIT())
    STEP(IO_PORT_INIT, IO_PORT_INIT())
    STEP(halWait, SET_GLED(LED_ON); halWait(a); SET_GLED(LED_OFF))
    STEP(SET_GLED, SET_GLED(a ? LED_ON : LED_OFF))
    STEP(SET_RLED, SET_RLED(a ? LED_ON : LED_OFF))
    STEP(SET_YLED, SET_YLED(a ? LED_ON : LED_OFF))
    STEP(SET_BLED, SET_BLED(a ? LED_ON : LED_OFF))
    STEP(BUTTON_PUSHED, result = BUTTON_PUSHED())
    STEP(JOY_PUSHED, result = JOY_PUSHED())
    STEP(ebButtonPushed, result = ebButtonPushed())
    STEP(ebJoyPushed, result = ebJoyPushed())
    STEP(ebAdcInit, ebAdcInit(a))
    STEP(ebGetJoystickPosition, result = ebGetJoystickPosition())
    STEP(ebReadPotentiometer, result = ebReadPotentiometer())
    STEP(ADC_ENABLE, ADC_ENABLE())
    STEP(ADC_DISABLE, ADC_DISABLE())
    STEP(ADC_SAMPLE, ADC_SAMPLE(); result = ADC0)
    STEP(ebLcdInit, ebLcdInit())
    STEP(ebLcdUpdate, ebLcdUpdate(a ? "Line 1: $5 @ 9%" : "", b ? "more than sixteen letters" : "short"))
    STEP(ENABLE_GLOBAL_INT, ENABLE_GLOBAL_INT(a))
    STEP(INT_ENABLE, INT_ENABLE(a, b))
    STEP(INT_PRIORITY, INT_PRIORITY(a, b))
    STEP(INT_GETFLAG, result = INT_GETFLAG(a))
    STEP(INT_SETFLAG, INT_SETFLAG(a, b))
    STEP(SETUP_GDO0_INT, SETUP_GDO0_INT(a, b))
    STEP(SETUP_GDO2_INT, SETUP_GDO2_INT(a, b))
    STEP(halSetupTimer01, halSetupTimer01(a, b, c, d))
    STEP(halSetupTimer23, halSetupTimer23(a, b, c, d, e))
    STEP(TIMER0_RUN, TIMER0_RUN(a))
    STEP(TIMER1_RUN, TIMER1_RUN(a))
    STEP(TIMER2_RUN, TIMER2_RUN(a))
    STEP(TIMER3_RUN, TIMER3_RUN(a))
    STEP(SET_RELOAD_VALUE_TIMER0, SET_RELOAD_VALUE_TIMER0(a, b))
    STEP(SET_RELOAD_VALUE_TIMER1, SET_RELOAD_VALUE_TIMER1(a, b))
    STEP(SET_RELOAD_VALUE_TIMER2_8BIT, SET_RELOAD_VALUE_TIMER2_8BIT(a, b, c, d))
    STEP(SET_RELOAD_VALUE_TIMER3_8BIT, SET_RELOAD_VALUE_TIMER3_8BIT(a, b, c, d))
    STEP(SET_RELOAD_VALUE_TIMER2_16BIT, SET_RELOAD_VALUE_TIMER2_16BIT(a, b))
    STEP(SET_RELOAD_VALUE_TIMER3_16BIT, SET_RELOAD_VALUE_TIMER3_16BIT(a, b))
    STEP(halUartSetup, halUartSetup(RATES[a], b))
    STEP(UART_TX_ENABLE, UART_TX_ENABLE())
    STEP(UART_RX_ENABLE, UART_RX_ENABLE())
    STEP(UART_TX_WAIT, UART_TX_WAIT())
    STEP(UART_RX_WAIT, UART_RX_WAIT())
    STEP(UART_TX, UART_TX(a))
    STEP(UART_RX, UART_RX(result))
    STEP(UART_WAIT_AND_SEND, UART_WAIT_AND_SEND(a); UART_WAIT_AND_SEND(b))
    STEP(UART_WAIT_AND_RECEIVE, UART_WAIT_AND_RECEIVE(result))
    STEP(RS_232_FORCE_ON, RS_232_FORCE_ON())
    STEP(RS_232_FORCE_OFF, RS_232_FORCE_OFF())
    STEP(HARDWARE_FLOW_CONTROL_ENABLE, HARDWARE_FLOW_CONTROL_ENABLE())
    STEP(HARDWARE_FLOW_CONTROL_DISABLE, HARDWARE_FLOW_CONTROL_DISABLE())
    STEP(UART_CTS_FLOW_ENABLE, UART_CTS_FLOW_ENABLE())
    STEP(UART_CTS_FLOW_DISABLE, UART_CTS_FLOW_DISABLE())
    STEP(SPI_INIT, SPI_INIT(a ? SCLK_6_MHZ : SCLK_1_MHZ))
    STEP(SPI_ENABLE, SPI_ENABLE())
    STEP(SPI_DISABLE, SPI_DISABLE())
    STEP(SPI_WAIT, SET_GLED(LED_ON); SPI0DAT = 0; SPI_WAIT(); SET_GLED(LED_OFF))
    STEP(halSpiStrobe, halSpiStrobe(a))
    STEP(halSpiReadStatus, result = halSpiReadStatus(a))
    STEP(halSpiReadReg, result = halSpiReadReg(a))
    STEP(halSpiWriteReg, halSpiWriteReg(a, b))
    STEP(halSpiReadBurstReg, halSpiReadBurstReg(a, buffer, b))
    STEP(halSpiWriteBurstReg, halSpiWriteBurstReg(a, buffer, b))
    STEP(RESET_CCxxx0, RESET_CCxxx0())
    STEP(POWER_UP_RESET_CCxxx0, POWER_UP_RESET_CCxxx0())
    }
}

/* Skips clearing RAM: with no bootloader to stop the watchdog, CLOCK_INIT must come soon after a reset. */
unsigned char _sdcc_external_startup(void) {
    return 1;
}

void main(void) {
    for (;;) {
        while (!line);
        a = arguments[0], b = arguments[1], c = arguments[2], d = arguments[3], e = arguments[4];
        perform();
        line = 0;
    }
}
