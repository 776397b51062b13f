/* Link1: packets longer than the FIFO. Every 200 us a timer interrupt reads the status byte and moves what it can. */
#include "link_test.h"

APP_DESCRIPTOR(0x0E07, 1);

/* The menu decides on whitening. */
#define KEPT(keep) KEEP_PACKETS(keep, OWN_WHITENING, LENGTH_VARIABLE)
DEFINE_SETTINGS_BLOCK(KEPT);

UINT16 payloadLength = 10;
static UINT16 whitening = FALSE;

static const __code char *const __code OFF_OR_ON[] = { "Disabled", "Enabled" };
static const __code MENU_ITEM MENU[] = {
    LENGTH_ITEM(10, 250), COUNT_ITEM, MENU_CHOICE("Whitening", whitening, OFF_OR_ON), MODE_ITEM
};

#define POLL_US 200
/* A packet that stops arriving is given up after 200 ms. */
#define PATIENCE_POLLS 1000

static BOOL sending;
static UINT16 patience;

static void begin(BYTE strobe) {
    halSpiWriteReg(CCxxx0_PKTCTRL0, (whitening ? BM_WHITE_DATA : 0) | BM_CRC_EN | LENGTH_VARIABLE);
    halSpiStrobe(strobe);
    sending = strobe == CCxxx0_STX;
    TIMER2_RUN(TRUE);
}

void startSending(void) {
    packet[0] = payloadLength;
    total = 1 + payloadLength;
    writeFifo(CCxxx0_FIFO_SIZE);
    begin(CCxxx0_STX);
}

void startReceiving(void) {
    begin(CCxxx0_SRX);
}

/* The interrupt routine calls these, so they must not share RAM with other functions. */
#pragma nooverlay

static UINT8 pollSender(void) {
    BYTE status = halRfGetStatus(OF_TX_FIFO);
    BYTE state = status & BM_CHIP_STATE;

    if (state == CHIP_TX_UNDERFLOW) return PACKET_BAD;
    if (state == CHIP_IDLE) return PACKET_GOOD;
    if (moved < total) writeFifo(status & BM_FIFO_BYTES);
    return PACKET_PENDING;
}

static UINT8 pollReceiver(void) {
    BYTE status = halRfGetStatus(OF_RX_FIFO);
    UINT8 waiting = status & BM_FIFO_BYTES;

    if ((status & BM_CHIP_STATE) == CHIP_RX_OVERFLOW) return PACKET_BAD;
    if (moved && waiting >= total - moved) {
        readFifo(waiting);
        return OUTCOME_BY_CRC();
    }
    if (waiting < 2) return moved && --patience == 0 ? PACKET_BAD : PACKET_PENDING;

    /* Errata: emptying the FIFO while bytes arrive can repeat one, so leave one in until the packet is whole. */
    waiting--;
    if (!moved) {
        packet[moved++] = halSpiReadReg(CCxxx0_RXFIFO);
        total = 1 + packet[0] + APPENDED_BYTES;
        waiting--;
    }
    readFifo(waiting);
    patience = PATIENCE_POLLS;
    return PACKET_PENDING;
}

void timerIsr(void) __interrupt(INUM_TIMER2) {
    outcome = sending ? pollSender() : pollReceiver();
    if (outcome != PACKET_PENDING) TIMER2_RUN(FALSE);
    INT_SETFLAG(INUM_TIMER2, FALSE);
}

void main(void) {
    linkInit();
    halSetupTimer23(TIMER_2, SYSCLK, SYSCLK, MODE_0, INT_ON);
    SET_RELOAD_VALUE_TIMER2_16BIT(POLL_US, SYSCLK_KHZ);
    /* At 500 kBaud the FIFO lasts a millisecond, so neither the display nor USB may hold the polling up. */
    INT_PRIORITY(INUM_TIMER2, HIGH);
    linkRunTest(MENU, COUNT_OF(MENU));
}
