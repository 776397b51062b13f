/* The MCU's peripherals, and the radio behind SPI. */
#ifndef HALSRF04_H
#define HALSRF04_H

#include "common.h"
#include "regssrf04.h"

/* Stops the watchdog and runs the core at 24 MHz and USB at 48. The bootloader has already done this. */
void halInitClock(void);
#define CLOCK_INIT() halInitClock()

/* Busy-waits for that many microseconds at 24 MHz. */
void halWait(UINT16 timeout);

/* Sets or clears bits of a register. With constant arguments, this and the macros below are one instruction each. */
#define SET_BITS(reg, mask, on) ((on) ? ((reg) |= (mask)) : ((reg) &= (BYTE)~(mask)))

/*
 * Interrupts. `inum` is one of the INUM_ constants.
 */

#define INT_OFF 0
#define INT_ON 1
#define LOW 0
#define HIGH 1

/* The bootloader's USB interrupt stops too, so do not leave this off. */
#define ENABLE_GLOBAL_INT(on) (EA = (on))

/* Enable and priority bits are in the order of the vectors, in three registers each. */
#define SET_INTERRUPT_BIT(first, second, third, inum, on) ( \
    (inum) < INUM_SMB0 ? SET_BITS(first, 1 << ((inum) & 7), on) : \
    (inum) < INUM_VBUS ? SET_BITS(second, 1 << (((inum) - INUM_SMB0) & 7), on) : SET_BITS(third, 1, on))
#define INT_ENABLE(inum, on) SET_INTERRUPT_BIT(IE, EIE1, EIE2, inum, on)
#define INT_PRIORITY(inum, p) SET_INTERRUPT_BIT(IP, EIP1, EIP2, inum, p)

/* Applies `action` to a source's register, all its flags, and its main flag. USB0 and VBUS have none in an SFR. */
#define WITH_FLAGS(action, inum, f) ( \
    (inum) == INUM_EXTERNAL0  ? action(TCON, 0x02, 0x02, f) : \
    (inum) == INUM_TIMER0     ? action(TCON, 0x20, 0x20, f) : \
    (inum) == INUM_EXTERNAL1  ? action(TCON, 0x08, 0x08, f) : \
    (inum) == INUM_TIMER1     ? action(TCON, 0x80, 0x80, f) : \
    (inum) == INUM_UART0      ? action(SCON0, 0x03, 0x02, f) : \
    (inum) == INUM_TIMER2     ? action(TMR2CN, 0x80, 0x80, f) : \
    (inum) == INUM_SPI0       ? action(SPI0CN, 0xF0, 0x80, f) : \
    (inum) == INUM_SMB0       ? action(SMB0CN, 0x01, 0x01, f) : \
    (inum) == INUM_ADC0WINDOW ? action(ADC0CN, 0x08, 0x08, f) : \
    (inum) == INUM_ADC0       ? action(ADC0CN, 0x20, 0x20, f) : \
    (inum) == INUM_PCA0       ? action(PCA0CN, 0x9F, 0x80, f) : \
    (inum) == INUM_ACOMP0     ? action(CPT0CN, 0x30, 0x20, f) : \
    (inum) == INUM_ACOMP1     ? action(CPT1CN, 0x30, 0x20, f) : \
    (inum) == INUM_TIMER3     ? action(TMR3CN, 0x80, 0x80, f) : 0)
#define READ_FLAGS(reg, all, main, f) ((reg) & (all))
#define WRITE_FLAGS(reg, all, main, f) ((f) ? ((reg) |= (main)) : ((reg) &= (BYTE)~(all)))
#define INT_GETFLAG(inum) (WITH_FLAGS(READ_FLAGS, inum, 0) != 0)
#define INT_SETFLAG(inum, f) WITH_FLAGS(WRITE_FLAGS, inum, f)

/* `trigger` is LEVEL or EDGE. `polarity` is HIGH (or the rising edge) or LOW (the falling edge). */
#define LEVEL 0
#define EDGE 1

/* GDO0 becomes INUM_EXTERNAL0 and GDO2 INUM_EXTERNAL1. These drop a pending edge, and enable the interrupt. */
#define SETUP_GDO0_INT(trigger, polarity) \
    (EX0 = 0, IT01CF = (IT01CF & 0xF0) | ((polarity) ? 0x0E : 0x06), IT0 = (trigger), IE0 = 0, EX0 = 1)
#define SETUP_GDO2_INT(trigger, polarity) \
    (EX1 = 0, IT01CF = (IT01CF & 0x0F) | ((polarity) ? 0xF0 : 0x70), IT1 = (trigger), IE1 = 0, EX1 = 1)

/*
 * Timers. The display takes timer 0, and the UART timer 1.
 */

enum { TIMER_0, TIMER_1, TIMER_2, TIMER_3 };

/* Timers 0 and 1 share one divider. Timers 2 and 3 cannot divide by 4 or 48. */
enum { SYSCLK_DIV_12, SYSCLK_DIV_4, SYSCLK_DIV_48, EXTCLK_DIV_8, SYSCLK };
#define SYSCLK_KHZ 24000

/* Timers 0 and 1: 13 bits, 16 bits, or 8 bits with reload. Timers 2 and 3: 16 bits or twice 8, with reload. */
enum { MODE_0, MODE_1, MODE_2 };

/* These leave the timer stopped, except for the low half of a split timer, which cannot be. */
void halSetupTimer01(UINT8 timer01, UINT8 clkSource, UINT8 mode, BOOL timerInt);
void halSetupTimer23(UINT8 timerOption, UINT8 clkSourceH, UINT8 clkSourceL, UINT8 mode, BOOL timerInt);

#define TIMER0_RUN(x) (TR0 = (x))
#define TIMER1_RUN(x) (TR1 = (x))
#define TIMER2_RUN(x) (TR2 = (x))
#define TIMER3_RUN(x) SET_BITS(TMR3CN, BM_TR, x)

/* The period must fit the timer: at most 256 or 65536 counts. Timers 0 and 1 reload only in MODE_2. */
#define RELOAD_FOR(period_us, clock_kHz) (0x10000 - ((UINT32)((period_us) * (UINT32)(clock_kHz)) + 500) / 1000)
#define SET_RELOAD(reload, count, type, period_us, clock_kHz) (reload = (type)RELOAD_FOR(period_us, clock_kHz), count = reload)

#define SET_RELOAD_VALUE_TIMER0(period_us, clock_kHz) SET_RELOAD(TH0, TL0, BYTE, period_us, clock_kHz)
#define SET_RELOAD_VALUE_TIMER1(period_us, clock_kHz) SET_RELOAD(TH1, TL1, BYTE, period_us, clock_kHz)
#define SET_RELOAD_VALUE_TIMER2_16BIT(period_us, clock_kHz) SET_RELOAD(TMR2RL, TMR2, WORD, period_us, clock_kHz)
#define SET_RELOAD_VALUE_TIMER3_16BIT(period_us, clock_kHz) SET_RELOAD(TMR3RL, TMR3, WORD, period_us, clock_kHz)
#define SET_RELOAD_VALUE_TIMER2_8BIT(periodH_us, periodL_us, clock_kHzH, clock_kHzL) \
    (SET_RELOAD(TMR2RLH, TMR2H, BYTE, periodH_us, clock_kHzH), SET_RELOAD(TMR2RLL, TMR2L, BYTE, periodL_us, clock_kHzL))
#define SET_RELOAD_VALUE_TIMER3_8BIT(periodH_us, periodL_us, clock_kHzH, clock_kHzL) \
    (SET_RELOAD(TMR3RLH, TMR3H, BYTE, periodH_us, clock_kHzH), SET_RELOAD(TMR3RLL, TMR3L, BYTE, periodL_us, clock_kHzL))

/*
 * The UART, with 8 data bits and no parity.
 */

/* Timer 1's clock source, and its counts for half a bit. */
#define UART_BAUDRATE(clkSource, counts) ((clkSource) << 8 | (counts))
#define UART_BAUDRATE_1200 UART_BAUDRATE(SYSCLK_DIV_48, 208)
#define UART_BAUDRATE_2400 UART_BAUDRATE(SYSCLK_DIV_48, 104)
#define UART_BAUDRATE_4800 UART_BAUDRATE(SYSCLK_DIV_12, 208)
#define UART_BAUDRATE_9600 UART_BAUDRATE(SYSCLK_DIV_12, 104)
#define UART_BAUDRATE_19200 UART_BAUDRATE(SYSCLK_DIV_4, 156)
#define UART_BAUDRATE_38400 UART_BAUDRATE(SYSCLK_DIV_4, 78)
#define UART_BAUDRATE_57600 UART_BAUDRATE(SYSCLK, 208)
#define UART_BAUDRATE_115200 UART_BAUDRATE(SYSCLK, 104)
#define UART_BAUDRATE_230400 UART_BAUDRATE(SYSCLK, 52)

#define UART_ONE_STOP_BIT 0x00
#define UART_TWO_STOP_BITS 0x01
#define UART_FLOW_CONTROL 0x02

/* Also turns the RS-232 driver on, and enables both directions. */
void halUartSetup(UINT16 baudRate, UINT8 options);

/* TI0 stands for "free to send", so it must be set once before the first byte. */
#define UART_TX_ENABLE() (TI0 = 1)
#define UART_RX_ENABLE() (REN0 = 1)
#define UART_TX_WAIT() do {} while (!TI0)
#define UART_RX_WAIT() do {} while (!RI0)
#define UART_TX(x) (TI0 = 0, SBUF0 = (x))
#define UART_RX(x) ((x) = SBUF0, RI0 = 0)
#define UART_WAIT_AND_SEND(x) do { UART_TX_WAIT(); UART_TX(x); } while (0)
#define UART_WAIT_AND_RECEIVE(x) do { UART_RX_WAIT(); UART_RX(x); } while (0)

/*
 * The ADC. ebAdcInit() chooses its input.
 */

#define ADC_ENABLE() (AD0EN = 1)
#define ADC_DISABLE() (AD0EN = 0)

/* Converts once, and waits for the result. */
#define ADC_SAMPLE() do { AD0INT = 0; AD0BUSY = 1; while (!AD0INT); } while (0)

/*
 * SPI, and the radio's registers.
 */

/* Values for SPI_INIT. */
#define SCLK_6_MHZ 1
#define SCLK_4_MHZ 2
#define SCLK_3_MHZ 3
#define SCLK_2_MHZ 5
#define SCLK_1_MHZ 11

#define SPI_ENABLE() (SPIEN = 1)
#define SPI_DISABLE() (SPIEN = 0)

/* Master, mode 0, with NSSMD0 as the radio's chip select. */
#define SPI_INIT(freq) (SPI0CFG = BM_MSTEN, SPI0CKR = (freq), SPI0CN = 0x0D)
#define SPI_WAIT() do { while (!SPIF); SPIF = 0; } while (0)

#define WRITE_BURST 0x40
#define READ_SINGLE 0x80
#define READ_BURST 0xC0

/* Lowers chip select and waits for the radio to be ready. It gives up after 2 ms, as when there is no module. */
void halSpiSelect(void);
#define SPI_DESELECT() (NSSMD0 = 1)
BYTE halSpiExchange(BYTE value);

void halSpiStrobe(BYTE strobe);
BYTE halSpiReadReg(BYTE addr);
BYTE halSpiReadStatus(BYTE addr);
void halSpiWriteReg(BYTE addr, BYTE value);
void halSpiReadBurstReg(BYTE addr, BYTE *buffer, BYTE count);
void halSpiWriteBurstReg(BYTE addr, const BYTE *buffer, BYTE count);

/* A status register can read as garbage while it changes, so this reads until two readings agree. */
BYTE halSpiReadStableStatus(BYTE addr);

/* The datasheet's manual reset, which also works when the supply rose too slowly for the automatic one. */
void halRfPowerUpReset(void);
#define POWER_UP_RESET_CCxxx0() halRfPowerUpReset()

/* Flash. Interrupts must be off, and the page must not be the one that is executing. */
#define FLASH_PAGE_SIZE 512
void halFlashErase(UINT8 page);
void halFlashWrite(UINT16 address, BYTE value);

#include "halrf.h"

#endif
