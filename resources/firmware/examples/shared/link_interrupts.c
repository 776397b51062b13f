#include "link_interrupts.h"

/* Interrupt routines call these, so they must not share RAM with other functions. */
#pragma nooverlay

/* IT01CF: INT1 takes P0.7, which is GDO2. Without this bit it takes P0.6, which is GDO0. */
#define INT1_ODD_PIN 0x10

static BOOL sending;
/* A chip that only transmits has no GDO2. There GDO0 shows the threshold until the last byte is written. */
static BOOL gdo0Borrowed;

static void setPriorities(void) {
    /* Four bytes last 64 us at 500 kBaud, so neither the display nor USB may hold these up. */
    INT_PRIORITY(INUM_EXTERNAL0, HIGH);
    INT_PRIORITY(INUM_EXTERNAL1, HIGH);
}

void beginTx(void) {
    sending = TRUE;
    setPriorities();
    writeFifo(CCxxx0_FIFO_SIZE);
    gdo0Borrowed = moved < total && RF_TRANSMITS_ONLY();
    if (moved < total) {
        halSpiWriteReg(gdo0Borrowed ? CCxxx0_IOCFG0 : CCxxx0_IOCFG2, GDO_TX_THRESHOLD);
        SETUP_GDO2_INT(EDGE, LOW);
    }
    /* The FIFO is full, so GDO0 is high and moving INT1 to it makes no falling edge. */
    if (gdo0Borrowed) IT01CF &= ~INT1_ODD_PIN;
    else SETUP_GDO0_INT(EDGE, LOW);
    halSpiStrobe(CCxxx0_STX);
}

void beginRx(void) {
    sending = FALSE;
    setPriorities();
    /* The length is not known yet. */
    total = sizeof packet;
    halSpiWriteReg(CCxxx0_IOCFG2, GDO_RX_THRESHOLD);
    SETUP_GDO2_INT(EDGE, HIGH);
    SETUP_GDO0_INT(EDGE, LOW);
    halSpiStrobe(CCxxx0_SRX);
}

static void refill(void) {
    writeFifo(THRESHOLD_BYTES);
    if (moved < total) return;
    INT_ENABLE(INUM_EXTERNAL1, INT_OFF);
    if (!gdo0Borrowed) return;
    halSpiWriteReg(CCxxx0_IOCFG0, GDO_IN_PACKET);
    SETUP_GDO0_INT(EDGE, LOW);
}

void serveFifo(void) {
    /* Errata: emptying the RX FIFO while bytes arrive can repeat one, so leave one in. */
    if (sending) refill();
    else readFifo(THRESHOLD_BYTES - 1);
    /* The level may have crossed the threshold once more while the first bytes moved. */
    INT_SETFLAG(INUM_EXTERNAL1, FALSE);
}

void endWith(UINT8 result) {
    INT_ENABLE(INUM_EXTERNAL0, INT_OFF);
    INT_ENABLE(INUM_EXTERNAL1, INT_OFF);
    outcome = result;
}

static UINT8 readRest(void) {
    /* The count stands still now, so one reading can be trusted. After an overflow its top bit is set. */
    UINT8 waiting = halSpiReadStatus(CCxxx0_RXBYTES);
    if (waiting < APPENDED_BYTES || waiting > CCxxx0_FIFO_SIZE || waiting > total - moved) return PACKET_BAD;
    total = moved + waiting;
    readFifo(waiting);
    return OUTCOME_BY_CRC();
}

void finishPacket(void) {
    endWith(sending ? PACKET_GOOD : readRest());
}
