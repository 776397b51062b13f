/* Setting the radio up, and sending and receiving packets. halsrf04.h includes this. */
#ifndef HALRF_H
#define HALRF_H

#include "common.h"
#include "regssrf04.h"

/* What a GDO pin shows: values for IOCFG0, IOCFG1 and IOCFG2. */
#define GDO_RX_THRESHOLD 0x00
#define GDO_TX_THRESHOLD 0x02
#define GDO_IN_PACKET 0x06
#define GDO_SERIAL_CLOCK 0x0B
#define GDO_SERIAL_DATA 0x0C
#define GDO_FLOATING 0x2E

/* Fields of the configuration registers. */
#define BM_FIFO_THR 0x0F      /* FIFOTHR */
#define BM_APPEND_STATUS 0x04 /* PKTCTRL1 */
#define BM_WHITE_DATA 0x40    /* PKTCTRL0 */
#define PKT_FORMAT_SERIAL 0x10
#define BM_CRC_EN 0x04
#define BM_LENGTH_CONFIG 0x03
#define LENGTH_FIXED 0x00
#define LENGTH_VARIABLE 0x01
#define LENGTH_INFINITE 0x02
#define BM_SYNC_MODE 0x07     /* MDMCFG2 */
#define BM_FEC_EN 0x80        /* MDMCFG1 */
#define BM_FS_AUTOCAL 0x30    /* MCSM0 */
#define FS_AUTOCAL_FROM_IDLE 0x10
#define BM_PIN_CTRL_EN 0x02

/* The status byte. Its count stops at 15. */
#define BM_CHIP_STATE 0x70
#define BM_FIFO_BYTES 0x0F
#define CHIP_IDLE 0x00
#define CHIP_RX 0x10
#define CHIP_TX 0x20
#define CHIP_RX_OVERFLOW 0x60
#define CHIP_TX_UNDERFLOW 0x70

/* With APPEND_STATUS, two bytes follow a received packet: RSSI, then CRC_OK with LQI. */
#define APPENDED_BYTES 2
#define BM_CRC_OK 0x80

/* The longest payload that fits the RX FIFO along with its length byte and the appended bytes. */
#define MAX_FIFO_PAYLOAD (CCxxx0_FIFO_SIZE - 1 - APPENDED_BYTES)

/* The guard lets this header and a struct from `rf04 convert --to struct` meet in one file. */
#ifndef RF_SETTINGS_DEFINED
#define RF_SETTINGS_DEFINED
typedef struct {
    BYTE FSCTRL1, FSCTRL0, FREQ2, FREQ1, FREQ0, MDMCFG4, MDMCFG3, MDMCFG2, MDMCFG1, MDMCFG0;
    BYTE CHANNR, DEVIATN, FREND1, FREND0, MCSM0, FOCCFG, BSCFG, AGCCTRL2, AGCCTRL1, AGCCTRL0;
    BYTE FSCAL3, FSCAL2, FSCAL1, FSCAL0, FSTEST, TEST2, TEST1, TEST0, FIFOTHR, IOCFG2, IOCFG0;
    BYTE PKTCTRL1, PKTCTRL0, ADDR, PKTLEN;
} RF_SETTINGS;
#endif

/* Writes the struct's registers. It has no PATABLE. */
void halRfWriteRfSettings(const RF_SETTINGS *pRfSettings);
#define RfWriteRfSettings halRfWriteRfSettings

/* Strobes SRES, and waits until the radio is ready again. */
void halRfReset(void);
#define RESET_CCxxx0() halRfReset()

/* True for the CC1150 and CC2550, which have neither a receiver nor GDO2. */
#define RF_TRANSMITS_ONLY() (halSpiReadStatus(CCxxx0_PARTNUM) & 0x02)

/* The status byte, read until two readings agree. It counts free TX bytes, or waiting RX bytes. */
BYTE halRfGetStatus(BYTE fifo);
#define OF_TX_FIFO 0x00
#define OF_RX_FIFO 0x80
#define RF_IS_IDLE() ((halRfGetStatus(OF_TX_FIFO) & BM_CHIP_STATE) == CHIP_IDLE)

/* Leaves RX or TX, and returns once the radio is idle. */
void halRfIdle(void);

/*
 * Packets that fit the FIFO. These need IOCFG0 = GDO_IN_PACKET.
 */

/* Waits for the end of the packet that the radio is sending or listening for. */
void halRfWaitForPacket(void);

/* Sends up to 64 bytes as they are, so in variable length mode the first must be the length byte. */
void halRfSendPacket(const BYTE *txBuffer, UINT8 size);

/*
 * Waits for a packet of variable length, and stores it without its length byte. Needs APPEND_STATUS.
 * `length` brings the size of the buffer and takes back that of the packet, or 0 if none arrived whole.
 * Returns TRUE if the packet fitted and its CRC was right.
 */
BOOL halRfReceivePacket(BYTE *rxBuffer, UINT8 *length);

/* Calibrates until the synthesizer locks. Returns FALSE if it will not, as outside the chip's bands. */
BOOL halRfCalibrate(void);

/* As above, after halRfCalibrate(). Without a lock they return FALSE at once. */
BOOL halRfSendPacketLockDetect(const BYTE *txBuffer, UINT8 size);
BOOL halRfReceivePacketLockDetect(BYTE *rxBuffer, UINT8 *length);

/*
 * Synchronous serial mode, in which the MCU moves every bit. These need PKT_FORMAT_SERIAL, LENGTH_INFINITE and
 * SYNC_MODE 0, and keep up with 250 kBaud. An interrupt that takes longer than half a bit spoils the packet.
 */

/* The buffer holds preamble, sync word and payload. The CRC, if wanted, covers it from `startOfPayload` on. */
void halRfSendPacketSerial(const BYTE *txBuffer, UINT8 size, UINT8 startOfPayload, BOOL crcEnable);

/*
 * Waits for the sync word, then stores `fixedLength` bytes. If that is 0 it stores a length byte and as many more,
 * so the buffer must have 256. Returns FALSE for a wrong CRC.
 * Needs IOCFG2 = GDO_SERIAL_CLOCK and IOCFG0 = GDO_SERIAL_DATA.
 */
BOOL halRfReceivePacketSerial(BYTE *rxBuffer, UINT8 sync3, UINT8 sync2, UINT8 sync1, UINT8 sync0,
                              UINT8 fixedLength, BOOL crcEnable);

/* The radio samples serial data, and has its own ready, on the rising edge. */
#define WAIT_FOR_RISING_EDGE(pin) do { while (pin); while (!(pin)); } while (0)

#endif
