/* The stream of reports to the host on bulk endpoint 0x82. docs/usb-protocol.md has the layouts. */
#ifndef REPORTS_H
#define REPORTS_H

#include "common.h"

#define REPORT_ENDPOINT 2
#define PACKET_SENT 0x01
#define PACKET_CRC_OK 0x02

/* Either way the stream starts empty, so the next byte begins a report. */
void reportsEnable(BOOL on);
void reportsPoll(void);
/* Whether a host turned the stream on and has since stopped reading it. */
BOOL reportsAbandoned(void);

/* Reports `packet`. */
void reportPacket(BYTE flags);
/* Reports `packet` as RSSI bytes. */
void reportReadings(void);
/* For the start of a job, whose dropped reports are counted afresh, and for its end. */
void reportStatusSoon(void);

#endif
