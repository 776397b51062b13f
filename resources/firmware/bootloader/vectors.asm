; The hardware vectors. All but reset and USB lead to the same place in the application.
        .module vectors

        .area VECTORS (ABS,CODE)
        .org    0x0000
        ljmp    start

        .irp    vector, 0x03, 0x0B, 0x13, 0x1B, 0x23, 0x2B, 0x33, 0x3B, 0x4B, 0x53, 0x5B, 0x63, 0x6B, 0x73, 0x7B
        .org    vector
        ljmp    0x0800 + vector
        .endm

        .org    0x0043
        ljmp    _usbIsr

; There is no C runtime: RAM is not cleared, so that a request to stay survives a reset.
        .area CSEG (CODE)
start:  mov     sp, #0x2F
        ljmp    _boot
