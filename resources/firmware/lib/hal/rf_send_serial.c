#include "culsrf04.h"
#include "ebsrf04.h"
#include "halsrf04.h"

#define GDO0_PUSH_PULL 0x40 /* P0MDOUT */

/* A macro, because there is no time for a call between two bits. */
#define SEND_BITS(byte, count) do { \
        BYTE rest = (byte); \
        UINT8 bits = (count); \
        do { \
            P_GDO0 = rest & 0x80; \
            rest <<= 1; \
            WAIT_FOR_RISING_EDGE(P_GDO1); \
        } while (--bits); \
    } while (0)

void halRfSendPacketSerial(const BYTE *txBuffer, UINT8 size, UINT8 startOfPayload, BOOL crcEnable) {
    const BYTE iocfg0 = halSpiReadReg(CCxxx0_IOCFG0), iocfg1 = halSpiReadReg(CCxxx0_IOCFG1);
    UINT16 crc = CRC_INIT;
    UINT8 i;

    for (i = startOfPayload; i < size; i++) crc = culCalcCRC(txBuffer[i], crc);

    /* The clock comes on GDO1, because not every chip has a GDO2. */
    halSpiWriteReg(CCxxx0_IOCFG1, GDO_SERIAL_CLOCK);
    halSpiWriteReg(CCxxx0_IOCFG0, GDO_FLOATING);
    P0MDOUT |= GDO0_PUSH_PULL;
    halSpiStrobe(CCxxx0_STX);

    for (; size; size--) SEND_BITS(*txBuffer++, 8);
    if (crcEnable) {
        SEND_BITS(crc >> 8, 8);
        SEND_BITS(crc, 8);
    }
    /* Errata: eight more bits push the last one out, and four after that keep the next packet from stuttering. */
    SEND_BITS(0, 12);
    halRfIdle();

    P0MDOUT &= ~GDO0_PUSH_PULL;
    P_GDO0 = 1;
    halSpiWriteReg(CCxxx0_IOCFG0, iocfg0);
    halSpiWriteReg(CCxxx0_IOCFG1, iocfg1);
}
