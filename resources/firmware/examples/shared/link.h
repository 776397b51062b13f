/* What all five radio examples have in common. */
#ifndef LINK_H
#define LINK_H

#include "menu.h"
#include "settings_block.h"

/*
 * Bits that the examples keep, whatever the user's settings say. The radio calibrates by itself, listens
 * without a time limit and goes idle after a packet. There is no FEC, since that needs a fixed length.
 */
#define KEEP_STATES(keep) \
    keep(CCxxx0_MCSM2, 0x1F, 0x07) \
    keep(CCxxx0_MCSM1, 0x0F, 0x00) \
    keep(CCxxx0_MCSM0, BM_FS_AUTOCAL | BM_PIN_CTRL_EN, FS_AUTOCAL_FROM_IDLE) \
    keep(CCxxx0_MDMCFG1, BM_FEC_EN, 0)

/*
 * Packets also go through the FIFOs, with a sync word of 16 or 32 bits and a CRC, and no filter drops any.
 * `whitening` is one of the two values below.
 */
#define KEEP_PACKETS(keep, whitening, lengthConfig) \
    KEEP_STATES(keep) \
    keep(CCxxx0_IOCFG0, 0xFF, GDO_IN_PACKET) \
    keep(CCxxx0_MDMCFG2, 0x02, 0x02) \
    keep(CCxxx0_PKTLEN, 0xFF, 255) \
    keep(CCxxx0_PKTCTRL1, 0xFF, BM_APPEND_STATUS) \
    keep(CCxxx0_PKTCTRL0, 0x3F | (whitening), BM_CRC_EN | (lengthConfig))
#define USERS_WHITENING 0
#define OWN_WHITENING BM_WHITE_DATA

/* Sets up the board, the display and the radio. */
void linkInit(void);

/* Says on the display that the board is listening. If its radio only transmits, says that and returns FALSE. */
BOOL linkAnnounceReceiver(void);

/* Link and SerialLink: the user chooses a mode, and this then calls one of the two functions for ever. */
void linkRunSimple(void (*send)(void), BOOL (*receive)(void));

#endif
