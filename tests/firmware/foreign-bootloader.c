/*
 * A bootloader that is not ours, with a USB stack of its own. Each macro makes it differ from the guess in one way.
 * It keeps only to what is known of TI's: the flash layout, the descriptor's address, the signature and RAM 0x08 to 0x2A.
 */
#include "app_descriptor.h"
#include "ebsrf04.h"
#include "halsrf04.h"
#include "usb.h"

/* How many bytes one step of wIndex is, for reading and for writing. */
#ifndef READ_STEP
#define READ_STEP 512
#endif
#ifndef WRITE_STEP
#define WRITE_STEP READ_STEP
#endif
/* The only wLength that it takes. */
#ifndef LENGTH
#define LENGTH 512
#endif
#ifndef LAST_READABLE
#define LAST_READABLE 0x3C00
#endif

#define STAY 0x5A
#define CODE(address) ((const __code BYTE *)(address))
#define BUFFER ((__xdata BYTE *)0)

enum { OPRDY = 0x01, INPRDY = 0x02, STSTL = 0x04, DATAEND = 0x08, SUEND = 0x10, SDSTL = 0x20, SOPRDY = 0x40, SSUEND = 0x80 };
enum { IDLE, SENDING, RECEIVING };

const __code __at(0x007E) BYTE DEVICE[] = { 18, 1, 0x10, 0x01, 0, 0, 0, 64, 0xA0, 0x11, 0x20, 0xEB, 0x50, 0x00, 1, 2, 0, 1 };
static const __code BYTE CONFIGURATION[] = { USB_CONFIGURATION(0) };
static const __code UINT16 LANGUAGES[] = { 0x0304, 0x0409 };
static const __code UINT16 NAME[] = { 0x030C, 'O', 't', 'h', 'e', 'r' };

static __data USB_SETUP setup;
static BYTE stage;
static UINT16 cursor, left;
static volatile BYTE lastRequest;
static BYTE started, stay;

/* There is no C runtime. */
static void vectors(void) __naked {
    __asm
        .area VECTORS (ABS,CODE)
        .org    0x0000
        ljmp    _reset
        .irp    vector, 0x03, 0x0B, 0x13, 0x1B, 0x23, 0x2B, 0x33, 0x3B, 0x4B, 0x53, 0x5B, 0x63, 0x6B, 0x73, 0x7B
        .org    vector
        ljmp    0x0800 + vector
        .endm
        .org    0x0043
        ljmp    _serve
        .area CSEG (CODE)
    __endasm;
}

static BYTE get(BYTE address) {
    USB0ADR = address | 0x80;
    USB_WAIT();
    return USB0DAT;
}

static void put(BYTE address, BYTE value) {
    USB0ADR = address;
    USB0DAT = value;
    USB_WAIT();
}

static void answer(BYTE flags) {
    put(USB_E0CSR, flags);
}

static void send(BYTE value) {
    put(USB_FIFO(0), value);
}

static const __code BYTE *application(void) {
    return CODE(CODE(0x0849)[0] << 8 | CODE(0x084A)[0]);
}

static void reply(const __code BYTE *data) {
    cursor = (UINT16)data;
    if (left > setup.length) left = setup.length;
    stage = SENDING;
    answer(SOPRDY);
}

static void describe(void) {
    BYTE type = setup.value >> 8;
    const __code BYTE *data = DEVICE;
    if (type == 2) data = started ? application() + APP_CONFIGURATION_OFFSET : CONFIGURATION;
    if (type == 3) data = (BYTE)setup.value ? CODE(NAME) : CODE(LANGUAGES);
    left = data[type == 2 ? 2 : 0];
    reply(data);
}

static void identify(void) {
    static const __code BYTE ORDER[] = { 0, 0, 1, 0, 3, 2 };
    BYTE i;
    answer(SOPRDY);
    for (i = 0; i < sizeof ORDER; i++) send(started && i >= 2 ? application()[ORDER[i]] : 0);
    send(started);
    send(0);
    answer(INPRDY | DATAEND);
}

static BOOL mayWrite(void) {
#if defined STALLS_WRITE
    return FALSE;
#elif defined WRITES_ANYWHERE
    return !started;
#else
    UINT16 address = setup.index * WRITE_STEP;
    return !started && address >= APP_START && address < 0x3C00;
#endif
}

static void takeSetup(void) {
    BYTE i;
    for (i = 0; i < sizeof setup; i++) ((__data BYTE *)&setup)[i] = get(USB_FIFO(0));
    i = lastRequest = setup.request;
    left = setup.length;
    stage = IDLE;
    if (i == 6) {
        describe();
    } else if (i == 5 || i == 9) {
        if (i == 5) put(USB_FADDR, setup.value);
        answer(SOPRDY | DATAEND);
    } else if (i == REQUEST_IDENTIFY) {
        identify();
#ifndef STALLS_READ
    } else if (i == REQUEST_READ_PAGE && left == LENGTH && setup.index <= LAST_READABLE / READ_STEP) {
        reply(CODE(setup.index * READ_STEP));
#endif
    } else if (i == REQUEST_WRITE_PAGE && left == LENGTH && mayWrite()) {
        cursor = 0;
        stage = RECEIVING;
        answer(SOPRDY);
    } else if (i == REQUEST_RESTART) {
        answer(SOPRDY | DATAEND);
        halWait(3000);
        USB_DETACH();
#ifndef IGNORES_STAY
        if ((BYTE)setup.index) stay = STAY;
#endif
        RSTSRC = SWRSF | PORSF;
    } else {
        answer(SOPRDY | SDSTL);
    }
}

/* In ascending order, as anybody would: the signature is in before the rest of its page. */
static void program(void) {
#ifndef IGNORES_WRITE
    left = setup.index * WRITE_STEP;
    halFlashErase(left / 512);
    for (cursor = 0; cursor != 512; cursor++) halFlashWrite(left++, BUFFER[cursor]);
#endif
}

static void takeData(void) {
    BYTE count = get(USB_E0CNT);
    for (; count; count--) BUFFER[cursor++] = get(USB_FIFO(0));
    if (cursor < left) {
        answer(SOPRDY);
        return;
    }
    program();
    stage = IDLE;
    answer(SOPRDY | DATAEND);
}

static void sendData(void) {
    BYTE count = 64;
    for (; count && left; count--, left--) send(*CODE(cursor++));
    if (!left) stage = IDLE;
    answer(left ? INPRDY : INPRDY | DATAEND);
}

static void handOver(void);

void serve(void) __interrupt {
    BYTE status;
#ifdef FROM_INTERRUPT
    if (started) handOver();
#endif
    if (get(USB_CMINT) & 0x04) {
        stage = IDLE;
        put(USB_CMIE, 0x04);
    }
    get(USB_IN1INT);
    put(USB_INDEX, 0);
    status = get(USB_E0CSR);
    if (status & (STSTL | SUEND)) {
        answer(SSUEND);
        stage = IDLE;
    }
    if (status & OPRDY) {
        if (stage == RECEIVING) takeData();
        else takeSetup();
    }
    if (stage == SENDING && !(get(USB_E0CSR) & INPRDY)) sendData();
}

/* What is left for the application to find. */
static void leaveUsb(void) {
#ifdef USB_AFTER
    /* The standard request that the host has got to. */
    while (lastRequest != USB_AFTER);
    halWait(300);
#endif
#ifdef USB_ENDPOINTS
    EA = 0;
    put(USB_INDEX, 2);
    put(USB_EINCSRH, 0xA4);
    put(USB_FIFO(2), 0xEE);
    put(USB_EINCSRL, 0x01);
    put(USB_FIFO(2), 0xEE);
    put(USB_EINCSRL, USB_ENDPOINTS);
    put(USB_EOUTCSRL, 0x20);
    send(0xEE);
    USB0ADR = 0xC0 | USB_FIFO(2);
#endif
#ifdef USB_POWER_STATE
    put(USB_POWER, USB_POWER_STATE);
#endif
#ifdef USB_RESETS_MCU
    RSTSRC = 0x80 | PORSF;
#endif
#ifdef USB_LOW_SPEED
    USB0XCN = 0xC0;
    CLKSEL = 0x12;
    put(USB_CLKREC, 0xA9);
#endif
}

static void leavePeripherals(void) {
#ifdef PORTS
    P0 = P1 = P2 = P3 = 0;
    P0MDOUT = P1MDOUT = P2MDOUT = P3MDOUT = 0xFF;
    P0MDIN = P1MDIN = P2MDIN = P3MDIN = 0;
    P0SKIP = P1SKIP = 0x33;
    XBR0 = 0xFF;
    XBR1 = 0x7D;
#endif
#ifdef TIMERS
    CKCON = 0xF2;
    TMOD = 0x2F;
    TCON = 0x55;
    TMR2RLH = TMR3RLH = TMR2H = TMR3H = 0xFF;
    TMR2RLL = TMR3RLL = TMR2L = TMR3L = 0xF0;
    TMR2CN = TMR3CN = 0x04;
    IE |= 0x2A;
    EIE1 |= 0x80;
#endif
#ifdef SERIAL
    /* Both buses are in mid-transfer, and the UART has something to say. */
    TMOD = 0x22;
    TCON = 0x50;
    SMB0CF = BM_ENSMB | 0x01;
    STA = 1;
    while (!SI);
    SCON0 = 0x13;
    SPI0CFG = 0x60;
    SPI0CKR = 0xFF;
    SPI0CN = 0x09;
    SPI0DAT = 0;
    SPI0DAT = 0;
#endif
#ifdef ANALOGUE
    REF0CN = 0x07;
    AMX0N = 0x01;
    ADC0CF = 0xF8;
    TMR2CN = 0x04;
    ADC0CN = 0x82;
    PCA0MD = 0x09;
    PCA0CPM0 = 0x46;
    PCA0CPM1 = 0x49;
    PCA0CN = 0x40;
#endif
#ifdef PRIORITIES
    IP = 0x01;
    EIP1 = 0xFF;
    EIP2 = 0x01;
#endif
#ifdef SLOW_CLOCK
    CLKSEL = 0x70;
    OSCICN = 0x80;
    CLKMUL = 0;
#endif
#ifdef FLASH_ENABLED
    PSCTL = PSEE | PSWE;
#endif
#ifdef WATCHDOG
    /* It bites after 1024 clocks. */
    PCA0MD = BM_CPS_SYSCLK;
    PCA0CPL4 = 3;
    PCA0MD |= BM_WDTE;
#endif
}

static void handOver(void) {
#ifdef JUNK
    __xdata BYTE *outside = BUFFER;
    __idata BYTE *inside = (__idata BYTE *)0x60;
    while (outside != BUFFER + 0x400) *outside++ = 0xA7;
    while (inside) *inside++ = 0xA7;
#endif
#if defined INTERRUPTS_OFF || defined PENDING
    EA = 0;
#endif
    leaveUsb();
    leavePeripherals();
#ifdef PENDING
    TCON |= 0xAA;
    SCON0 |= 0x03;
    TMR2CN |= 0x80;
    TMR3CN |= 0x80;
    SPI0CN |= 0x80;
    ADC0CN |= 0x28;
    PCA0MD |= 0x01;
    PCA0CN |= 0x80;
    REG0CN |= 0x20;
    EIE1 = 0xFF;
    EIE2 = 0x01;
    IE = 0x7F;
#endif
#ifdef REGISTERS
    EMI0CN = 0x03;
    SP = 0xE0;
    __asm__("mov dptr,#0x3FFF\n mov b,#0xFF\n mov psw,#0xFE");
#endif
#ifdef PENDING
    EA = 1;
#endif
    __asm__("ljmp 0x0800");
}

void reset(void) {
    SP = 0x3F;
    CLOCK_INIT();
    started = stay != STAY && !(BUTTON_PUSHED() && JOY_PUSHED()) && CODE(0x0846)[0] == 0xE1 &&
              CODE(0x0847)[0] == 0x8C && CODE(0x0848)[0] == 0x64;
    stay = stage = lastRequest = 0;
    put(USB_POWER, 0x08);
    USB0XCN = 0xE0;
    put(USB_CLKREC, 0x89);
    put(USB_POWER, 0);
#if FROM_INTERRUPT == 2
    EIP1 = BM_EUSB0;
#endif
    EIE1 = BM_EUSB0;
    EA = 1;
#ifndef FROM_INTERRUPT
    if (started) handOver();
#endif
    for (;;) PCON = PCON_IDLE;
}
