#include "job.h"
#include "ebsrf04.h"
#include "halsrf04.h"
#include "radio.h"
#include "reports.h"
#include "ticks.h"
#include <string.h>

#define INT0_ON_GDO0_FALLING 0x06
/* DRATE_E from which the symbol rate passes 100 kBaud. */
#define FAST_RATE_EXPONENT 12

__xdata JOB job;
__xdata JOB_COUNTS counts;
__xdata BYTE packet[MAX_PAYLOAD + 2];
UINT16 packetLength;
__bit packetReceived;
volatile __bit packetEnded;
__bit variableLength;
__bit fastLink;

void jobPacketEndIsr(void) __interrupt(INUM_EXTERNAL0) {
    packetEnded = 1;
    STAY_AWAKE();
}

void jobStart(void) {
    memset(&counts, 0, sizeof counts);
    radioIdle();
    /* The settings may have automatic calibration turned off. */
    radioCalibrate();
    variableLength = (halSpiReadReg(CCxxx0_PKTCTRL0) & 0x03) == 1;
    fastLink = (halSpiReadReg(CCxxx0_MDMCFG4) & 0x0F) >= FAST_RATE_EXPONENT;
    IT01CF = INT0_ON_GDO0_FALLING;
    IT0 = 1;
    IE0 = 0;
    EX0 = 1;
    if (job.kind == JOB_SEND) senderStart();
    else receiverStart();
    SET_YLED(job.kind == JOB_SEND ? LED_ON : LED_OFF);
    SET_BLED(job.kind == JOB_RECEIVE ? LED_ON : LED_OFF);
    reportStatusSoon();
    STAY_AWAKE();
}

void jobStop(void) {
    if (job.kind == JOB_NONE) return;
    job.kind = JOB_NONE;
    EX0 = 0;
    radioIdle();
    SET_YLED(LED_OFF);
    SET_BLED(LED_OFF);
    reportStatusSoon();
}

void jobPoll(void) {
    packetReceived = 0;
    if (job.kind == JOB_SEND) senderPoll();
    else if (job.kind == JOB_RECEIVE) receiverPoll();
}
