/* Registers of the C8051F320 (from SDCC's own header) and of the radios. */
#ifndef REGSSRF04_H
#define REGSSRF04_H

#include <C8051F320.h>

/* Interrupt numbers, for __interrupt(). */
#define INUM_EXTERNAL0 0
#define INUM_TIMER0 1
#define INUM_EXTERNAL1 2
#define INUM_TIMER1 3
#define INUM_UART0 4
#define INUM_TIMER2 5
#define INUM_SPI0 6
#define INUM_SMB0 7
#define INUM_USB0 8
#define INUM_ADC0WINDOW 9
#define INUM_ADC0 10
#define INUM_PCA0 11
#define INUM_ACOMP0 12
#define INUM_ACOMP1 13
#define INUM_TIMER3 14
#define INUM_VBUS 15

/* Bits of the registers that are not bit-addressable. */
#define BM_WDTE 0x40   /* PCA0MD */
#define BM_MULEN 0x80  /* CLKMUL */
#define BM_MULINIT 0x40
#define BM_MULRDY 0x20
#define BM_ESMB0 0x01  /* EIE1 */
#define BM_EUSB0 0x02
#define BM_T0M 0x04    /* CKCON */
#define BM_T1M 0x08
#define BM_SCA 0x03
#define BM_TFLEN 0x20  /* TMR2CN and TMR3CN */
#define BM_TSPLIT 0x08
#define BM_TR 0x04
#define BM_TXCLK 0x01
#define BM_ECOM 0x40   /* PCA0CPMn */
#define BM_PWM 0x02
#define BM_CPS_SYSCLK 0x08 /* PCA0MD */
#define BM_ENSMB 0x80  /* SMB0CF */
#define BM_INH 0x40
#define BM_EXTHOLD 0x10
#define BM_MSTEN 0x40  /* SPI0CFG */
#define BM_AD0LJST 0x04 /* ADC0CF */
#define BM_REFSL 0x08  /* REF0CN */
#define BM_VDMEN 0x80  /* VDM0CN */

/* The radios' configuration registers. */
enum {
    CCxxx0_IOCFG2, CCxxx0_IOCFG1, CCxxx0_IOCFG0, CCxxx0_FIFOTHR, CCxxx0_SYNC1, CCxxx0_SYNC0,
    CCxxx0_PKTLEN, CCxxx0_PKTCTRL1, CCxxx0_PKTCTRL0, CCxxx0_ADDR, CCxxx0_CHANNR, CCxxx0_FSCTRL1,
    CCxxx0_FSCTRL0, CCxxx0_FREQ2, CCxxx0_FREQ1, CCxxx0_FREQ0, CCxxx0_MDMCFG4, CCxxx0_MDMCFG3,
    CCxxx0_MDMCFG2, CCxxx0_MDMCFG1, CCxxx0_MDMCFG0, CCxxx0_DEVIATN, CCxxx0_MCSM2, CCxxx0_MCSM1,
    CCxxx0_MCSM0, CCxxx0_FOCCFG, CCxxx0_BSCFG, CCxxx0_AGCCTRL2, CCxxx0_AGCCTRL1, CCxxx0_AGCCTRL0,
    CCxxx0_WOREVT1, CCxxx0_WOREVT0, CCxxx0_WORCTRL, CCxxx0_FREND1, CCxxx0_FREND0, CCxxx0_FSCAL3,
    CCxxx0_FSCAL2, CCxxx0_FSCAL1, CCxxx0_FSCAL0, CCxxx0_RCCTRL1, CCxxx0_RCCTRL0, CCxxx0_FSTEST,
    CCxxx0_PTEST, CCxxx0_AGCTEST, CCxxx0_TEST2, CCxxx0_TEST1, CCxxx0_TEST0, CCxxx0_REGISTER_COUNT
};

/* Command strobes. */
enum {
    CCxxx0_SRES = 0x30, CCxxx0_SFSTXON, CCxxx0_SXOFF, CCxxx0_SCAL, CCxxx0_SRX, CCxxx0_STX, CCxxx0_SIDLE,
    CCxxx0_SAFC, CCxxx0_SWOR, CCxxx0_SPWD, CCxxx0_SFRX, CCxxx0_SFTX, CCxxx0_SWORRST, CCxxx0_SNOP
};

/* Status registers: the same addresses, read with the burst bit. */
enum {
    CCxxx0_PARTNUM = 0x30, CCxxx0_VERSION, CCxxx0_FREQEST, CCxxx0_LQI, CCxxx0_RSSI, CCxxx0_MARCSTATE,
    CCxxx0_WORTIME1, CCxxx0_WORTIME0, CCxxx0_PKTSTATUS, CCxxx0_VCO_VC_DAC, CCxxx0_TXBYTES, CCxxx0_RXBYTES
};

#define CCxxx0_PATABLE 0x3E
#define CCxxx0_TXFIFO 0x3F
#define CCxxx0_RXFIFO 0x3F
#define CCxxx0_FIFO_SIZE 64

#endif
