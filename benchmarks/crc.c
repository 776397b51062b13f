/* CPU-bound work for any 8051: a bitwise CRC-16 (0x8005) over 256 bytes, ROUNDS times. */
__sfr __at(0xA0) P2;
__sfr __at(0xD9) PCA0MD;
__sfr __at(0xB2) OSCICN;
__sfr __at(0xE2) XBR1;

__xdata __at(0x0000) unsigned char bytes[256];
__xdata __at(0x0100) volatile unsigned int result;

/* Stops the C8051F320's watchdog and runs it at 12 MHz. A plain 8051 ignores both. */
unsigned char _sdcc_external_startup(void) {
    PCA0MD = 0;
    OSCICN = 0x83;
    return 0;
}

/* The benchmark puts ucsim's breakpoint here. */
void finished(void) {
    for (;;);
}

void main(void) {
    unsigned int crc = 0xFFFF, round;
    unsigned char index = 0, bit;

    do bytes[index] = index; while (++index);
    for (round = 0; round < ROUNDS; round++) {
        do {
            crc ^= (unsigned int)bytes[index] << 8;
            for (bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? crc << 1 ^ 0x8005 : crc << 1;
        } while (++index);
    }
    result = crc;
    /* The red LED says that the work is done, and right. */
    XBR1 = 0x40;
    if (crc == EXPECTED) P2 = 0xFE;
    finished();
}
