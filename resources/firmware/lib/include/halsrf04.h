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

/* Converts once, and waits for the result. */
#define ADC_SAMPLE() do { AD0INT = 0; AD0BUSY = 1; while (!AD0INT); } while (0)

/* Values for SPI_INIT. */
#define SCLK_6_MHZ 1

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

#endif
