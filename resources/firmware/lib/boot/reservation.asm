; Leaves internal RAM 0x08 to 0x2A to the bootloader, whose USB interrupt runs beneath the application.
        .module reservation

; Register banks 1 to 3, and the first eleven bytes of bits. An interrupt handler therefore cannot have __using.
        .area BOOTLOADER_RAM (ABS,DATA)
        .org    0x08
        .ds     0x23

; Takes the place of the C runtime's loop, which would clear those bytes too.
        .area GSINIT4 (CODE)
__mcs51_genRAMCLEAR::
        clr     a
        mov     r0, #0x2B
1$:     mov     @r0, a
        inc     r0
        cjne    r0, #0, 1$
