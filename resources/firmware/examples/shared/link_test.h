/* The main loop of Link1, Link2 and InfiniteLink, which differ in how they keep the FIFOs going. */
#ifndef LINK_TEST_H
#define LINK_TEST_H

#include "link.h"

#define LONGEST_PAYLOAD 450

/* The packet being sent or received. `moved` of its `total` bytes have gone through the FIFO. */
extern __xdata BYTE packet[2 + LONGEST_PAYLOAD + APPENDED_BYTES];
extern UINT16 moved, total;

/* An interrupt routine sets this when it has finished with the packet, and with the radio. */
enum { PACKET_PENDING, PACKET_GOOD, PACKET_BAD };
extern volatile UINT8 outcome;

/* Each example has its own. The radio is idle, the FIFO is empty, and `moved` is 0. */
void startSending(void);
void startReceiving(void);

/* Moves the next bytes of the packet: as many as given, or as are left. */
void writeFifo(UINT8 most);
void readFifo(UINT8 most);

/* For a packet that has been read to its end. */
#define OUTCOME_BY_CRC() (packet[total - 1] & BM_CRC_OK ? PACKET_GOOD : PACKET_BAD)

/* What the menu sets. The example gives `payloadLength` its default. */
extern UINT16 payloadLength, packetCount, radioMode;

#define LENGTH_ITEM(shortest, longest) MENU_NUMBER("Packet Length", payloadLength, shortest, longest, 20)
#define COUNT_ITEM MENU_NUMBER("Packets to Send", packetCount, 100, 1000, 100)
#define MODE_ITEM MENU_CHOICE("Radio Mode", radioMode, MODE_NAMES)

/* The main loop. It never returns. */
void linkRunTest(const __code MENU_ITEM *menu, UINT8 items);

#endif
