; Makes an SDCC program an application for the bootloader. Link it right after the module with main().
        .module signature

; The signature lies between two vectors, and the linker will not lay SDCC's table over it.
; So this table takes the first 0x80 bytes, and leads to SDCC's, which the linker puts right after.
        .area SIGNATURE (ABS,CODE)
        .org    0x0800
        ljmp    0x0880
        .irp    vector, 0x03, 0x0B, 0x13, 0x1B, 0x23, 0x2B, 0x33, 0x3B
        ljmp    0x0880 + vector
        .ds     5
        .endm
        .ds     2
        ret                             ; APP_NO_HOOK_ADDRESS, in the unused USB vector
        .db     0xE1, 0x8C, 0x64
        .db     _appDescriptor >> 8, _appDescriptor
        .irp    vector, 0x4B, 0x53, 0x5B, 0x63, 0x6B, 0x73
        ljmp    0x0880 + vector
        .ds     5
        .endm
        ljmp    0x0880 + 0x7B
        .ds     2
