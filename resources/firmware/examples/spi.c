/* Spi: reads and writes the radio's registers, from a menu on the serial port (115200 baud, 8N1). */
#include "menu.h"
#include "settings_block.h"

APP_DESCRIPTOR(0x0E03, 1);

/* With pin control on, the SPI lines would also change the radio's state. */
#define KEPT(keep) keep(CCxxx0_MCSM0, BM_PIN_CTRL_EN, 0)
DEFINE_SETTINGS_BLOCK(KEPT);

static const __code char MENU[] =
    "\nMenu\n"
    "  R  Reset the radio\n"
    "  V  Show its part number and version\n"
    "  W  Write the settings to the registers\n"
    "  D  Show the registers\n"
    "  P  Write the output power to PATABLE\n"
    "  L  Show PATABLE\n\n";

static void put(char c) {
    if (c == '\n') UART_WAIT_AND_SEND('\r');
    UART_WAIT_AND_SEND(c);
}

static void print(const __code char *text) {
    while (*text) put(*text++);
}

static void printHex(const __code char *label, BYTE value) {
    static const __code char DIGITS[] = "0123456789ABCDEF";

    print(label);
    print("0x");
    put(DIGITS[value >> 4]);
    put(DIGITS[value & 0x0F]);
}

static void showVersion(void) {
    printHex("Part number: ", halSpiReadStatus(CCxxx0_PARTNUM));
    printHex("\nVersion: ", halSpiReadStatus(CCxxx0_VERSION));
    put('\n');
}

/* One register at a time: an address byte, then a value. */
static void writeRegisters(void) {
    for (BYTE address = 0; address < CONFIG_REGISTERS; address++) {
        halSpiWriteReg(address, settingsBlock.registers[address]);
    }
}

static void showRegisters(void) {
    for (BYTE address = 0; address < CONFIG_REGISTERS; address++) {
        printHex("Addr. ", address);
        printHex(" : ", halSpiReadReg(address));
        put('\n');
    }
}

/* PATABLE is eight bytes behind one address. Only a burst gets past the first. */
static void writePaTable(void) {
    halSpiWriteBurstReg(CCxxx0_PATABLE, (const BYTE *)settingsBlock.paTable, PATABLE_SIZE);
}

static void showPaTable(void) {
    BYTE table[PATABLE_SIZE];

    halSpiReadBurstReg(CCxxx0_PATABLE, table, PATABLE_SIZE);
    for (BYTE i = 0; i < PATABLE_SIZE; i++) {
        print("PATABLE[");
        put('0' + i);
        printHex("]: ", table[i]);
        put('\n');
    }
}

void main(void) {
    char key;

    startBoard();
    POWER_UP_RESET_CCxxx0();
    halUartSetup(UART_BAUDRATE_115200, UART_ONE_STOP_BIT);
    ebLcdUpdate("Menu on RS-232", "115200 baud, 8N1");

    for (;;) {
        print(MENU);
        UART_WAIT_AND_RECEIVE(key);
        if (key >= 'a') key -= 'a' - 'A';
        switch (key) {
        case 'R': RESET_CCxxx0(); print("Radio reset\n"); break;
        case 'V': showVersion(); break;
        case 'W': writeRegisters(); print("Registers written\n"); break;
        case 'D': showRegisters(); break;
        case 'P': writePaTable(); print("PATABLE written\n"); break;
        case 'L': showPaTable(); break;
        }
    }
}
