/* SerialLink: Link without the radio's packet handler. The MCU makes preamble, sync word and CRC, bit by bit. */
#include "link.h"

APP_DESCRIPTOR(0x0E08, 1);

#define KEPT(keep) \
    KEEP_STATES(keep) \
    keep(CCxxx0_IOCFG2, 0xFF, GDO_SERIAL_CLOCK) \
    keep(CCxxx0_IOCFG0, 0xFF, GDO_SERIAL_DATA) \
    keep(CCxxx0_PKTCTRL1, 0xFF, 0) \
    keep(CCxxx0_PKTCTRL0, 0xFF, PKT_FORMAT_SERIAL | LENGTH_INFINITE) \
    keep(CCxxx0_MDMCFG2, BM_SYNC_MODE, 0)
DEFINE_SETTINGS_BLOCK(KEPT);

#define PREAMBLE 0x55, 0x55, 0x55, 0x55
#define SYNC_WORD 0xD3, 0x91, 0xD3, 0x91
#define START_OF_PAYLOAD 8
#define LENGTH_IN_PACKET 0
/* Any faster, and the MCU misses bits. */
#define RATE_250_KBAUD 0x0D3B

static const __code BYTE PACKET[] = { PREAMBLE, SYNC_WORD, 3, 'A', 'B', 'C' };

static void send(void) {
    halRfSendPacketSerial(PACKET, sizeof PACKET, START_OF_PAYLOAD, TRUE);
}

static BOOL receive(void) {
    static __xdata BYTE packet[256];
    return halRfReceivePacketSerial(packet, SYNC_WORD, LENGTH_IN_PACKET, TRUE);
}

/* DRATE_E and DRATE_M as one number, which grows with the rate. */
static UINT16 symbolRateCode(void) {
    return (UINT16)(halSpiReadReg(CCxxx0_MDMCFG4) & 0x0F) << 8 | halSpiReadReg(CCxxx0_MDMCFG3);
}

void main(void) {
    linkInit();
    if (symbolRateCode() > RATE_250_KBAUD) {
        ebLcdUpdate("Rate too high", "250 kBaud max");
        for (;;);
    }
    linkRunSimple(send, receive);
}
