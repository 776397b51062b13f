; Makes an SDCC program an application for the bootloader. Link it right after the module with main().
        .module signature

; The signature lies between two vectors. Padding keeps the rest of HOME clear of it.
        .area HOME (CODE)
        .ds     0x48
        .area SIGNATURE (ABS,CODE)
        .org    0x0845
        ret                             ; APP_NO_HOOK_ADDRESS, in the unused USB vector
        .db     0xE1, 0x8C, 0x64
        .db     _appDescriptor >> 8, _appDescriptor
