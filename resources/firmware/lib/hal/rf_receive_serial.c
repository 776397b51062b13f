#include "culsrf04.h"
#include "ebsrf04.h"
#include "halsrf04.h"

/* A macro, because there is no time for a call between two bits. */
#define RECEIVE_BYTE(byte) do { \
        UINT8 bits = 8; \
        do { \
            WAIT_FOR_RISING_EDGE(P_GDO2); \
            (byte) = (byte) << 1 | P_GDO0; \
        } while (--bits); \
    } while (0)

BOOL halRfReceivePacketSerial(BYTE *rxBuffer, UINT8 sync3, UINT8 sync2, UINT8 sync1, UINT8 sync0,
                              UINT8 fixedLength, BOOL crcEnable) {
    BYTE *next = rxBuffer;
    BYTE byte = 0, crcHigh = 0, crcLow = 0;
    UINT8 left;
    UINT16 crc = CRC_INIT;

    halSpiStrobe(CCxxx0_SRX);
    culSyncSearch(sync3, sync2, sync1, sync0);
    RECEIVE_BYTE(byte);
    *next++ = byte;
    for (left = fixedLength ? fixedLength - 1 : byte; left; left--) {
        RECEIVE_BYTE(byte);
        *next++ = byte;
    }
    if (crcEnable) {
        RECEIVE_BYTE(crcHigh);
        RECEIVE_BYTE(crcLow);
    }
    halRfIdle();

    if (!crcEnable) return TRUE;
    for (; rxBuffer != next; rxBuffer++) crc = culCalcCRC(*rxBuffer, crc);
    return crc == ((UINT16)crcHigh << 8 | crcLow);
}
