/* The basic types of the kit's libraries. */
#ifndef COMMON_H
#define COMMON_H

#include <stdint.h>

typedef uint8_t BOOL;
typedef uint8_t BYTE;
typedef uint16_t WORD;
typedef uint32_t DWORD;
typedef uint8_t UINT8;
typedef uint16_t UINT16;
typedef uint32_t UINT32;
typedef int8_t INT8;
typedef int16_t INT16;
typedef int32_t INT32;

#define TRUE 1
#define FALSE 0

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
