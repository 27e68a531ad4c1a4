/* Multiplies by powers of ten in 128 bits, which nearly always settles how a conversion between
 * decimal and binary rounds. */
#ifndef WALRAS_POWER_OF_TEN_H
#define WALRAS_POWER_OF_TEN_H

#include <stdint.h>

typedef unsigned __int128 uint128;

/* bits 2^exponent, with the highest of the 128 bits set. */
typedef struct wide_real {
    uint128 bits;
    int exponent;
} wide_real;

enum { LEAST_POWER_OF_TEN = -324, MOST_POWER_OF_TEN = 350 };
/* A product's `bits` are too small by less than this. */
enum { WIDE_ERROR = 16 };

/* Cuts the product off at 128 bits. The factor is not zero. */
static inline wide_real wide_multiply(wide_real a, uint64_t factor)
{
    int zeros = __builtin_clzll(factor);
    factor <<= zeros;
    uint128 bits = (a.bits >> 64) * factor + ((uint128)(uint64_t)a.bits * factor >> 64);
    int top = (int)(bits >> 127);
    return (wide_real){top ? bits : bits << 1, a.exponent + 63 + top - zeros};
}

/* 10^-324, 10^-297, ..., each rounded down. */
static const struct {
    uint64_t high, low;
    int exponent;
} COARSE_TENS[] = {{0xcf42894a5dce35ea, 0x52064cac828675b9, -1204},
                   {0xa76c582338ed2621, 0xaf2af2b80af6f24e, -1114},
                   {0x873e4f75e2224e68, 0x5a7744a6e804a291, -1024},
                   {0xda7f5bf590966848, 0xaf39a475506a899e, -935},
                   {0xb080392cc4349dec, 0xbd8d794d96aacfb3, -845},
                   {0x8e938662882af53e, 0x547eb47b7282ee9c, -755},
                   {0xe65829b3046b0afa, 0x0cb4a5a3112a5112, -666},
                   {0xba121a4650e4ddeb, 0x92f34d62616ce413, -576},
                   {0x964e858c91ba2655, 0x3a6a07f8d510f86f, -486},
                   {0xf2d56790ab41c2a2, 0xfae27299423fb9c3, -397},
                   {0xc428d05aa4751e4c, 0xaa97e14c3c26b886, -307},
                   {0x9e74d1b791e07e48, 0x775ea264cf55347d, -217},
                   {0x8000000000000000, 0x0000000000000000, -127},
                   {0xcecb8f27f4200f3a, 0x0000000000000000, -38},
                   {0xa70c3c40a64e6c51, 0x999090b65f67d924, 52},
                   {0x86f0ac99b4e8dafd, 0x69a028bb3ded71a3, 142},
                   {0xda01ee641a708de9, 0xe80e6f4820cc9495, 231},
                   {0xb01ae745b101e9e4, 0x5ec05dcff72e7f8f, 321},
                   {0x8e41ade9fbebc27d, 0x14588f13be847307, 411},
                   {0xe5d3ef282a242e81, 0x8f1668c8a86da5fa, 500},
                   {0xb9a74a0637ce2ee1, 0x6d953e2bd7173692, 590},
                   {0x95f83d0a1fb69cd9, 0x4abdaf101564f98e, 680},
                   {0xf24a01a73cf2dccf, 0xbc633b39673c8cec, 769},
                   {0xc3b8358109e84f07, 0x0a862f80ec4700c8, 859},
                   {0x9e19db92b4e31ba9, 0x6c07a2c26a8346d1, 949}};

/* 5^0 to 5^26. */
static const uint64_t FIVES[] = {1,
                                 5,
                                 25,
                                 125,
                                 625,
                                 3125,
                                 15625,
                                 78125,
                                 390625,
                                 1953125,
                                 9765625,
                                 48828125,
                                 244140625,
                                 1220703125,
                                 6103515625,
                                 30517578125,
                                 152587890625,
                                 762939453125,
                                 3814697265625,
                                 19073486328125,
                                 95367431640625,
                                 476837158203125,
                                 2384185791015625,
                                 11920928955078125,
                                 59604644775390625,
                                 298023223876953125,
                                 1490116119384765625};

/* factor 10^power, as  10^(27 a) 5^b 2^b factor:  5^26 still fits in 64 bits. */
static inline wide_real times_power_of_ten(uint64_t factor, int power)
{
    unsigned a = (unsigned)(power - LEAST_POWER_OF_TEN) / 27,
             b = (unsigned)(power - LEAST_POWER_OF_TEN) % 27;
    wide_real coarse = {(uint128)COARSE_TENS[a].high << 64 | COARSE_TENS[a].low,
                        COARSE_TENS[a].exponent + (int)b};
    return wide_multiply(wide_multiply(coarse, FIVES[b]), factor);
}

#endif
