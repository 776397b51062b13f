#include "halsrf04.h"

/* In assembly, so that a pass takes 24 cycles whatever the compiler does. It touches only A, B and DPTR. */
void halWait(UINT16 timeout) __naked {
    (void)timeout;
    __asm
    1$: mov  a, dpl         ; 2 cycles
        jnz  2$             ; 3
        mov  a, dph
        jz   4$
        dec  dph
    2$: dec  dpl            ; 2
        mov  b, #3          ; 3
    3$: djnz b, 3$          ; 11
        sjmp 1$             ; 3
    4$: ret
    __endasm;
}
