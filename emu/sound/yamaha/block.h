/* What every part of the SCSP and AICA works with: blocks of samples, and sound RAM. */
#pragma once

#include "emu/bits.h"
#include "emu/simd.h"

#include <stddef.h>

enum {
    YAMAHA_RATE = 44100,
    YAMAHA_BLOCK = 128, /* samples; blocks lie on a fixed grid from power-on */
    YAMAHA_LANES = 8,   /* loops work in whole vectors, and so may pass their end */
    YAMAHA_ROW = YAMAHA_BLOCK + YAMAHA_LANES,
    YAMAHA_RAM_PADDING = 4, /* readable bytes past the end, for fetching two samples at once */
};

/* A vector that straddles two cache lines is slow. */
enum { VECTOR_BYTES = YAMAHA_LANES * sizeof(int32_t) };

typedef struct {
    uint8_t *bytes;
    uint32_t mask; /* the size, a power of two, less one */
    bool big_endian;
} SoundRam;

static ALWAYS_INLINE size_t whole_lanes(size_t count)
{
    return (count + YAMAHA_LANES - 1) & ~(size_t)(YAMAHA_LANES - 1);
}

/* A field of a register, given as its mask. */
static ALWAYS_INLINE unsigned bits_of(unsigned value, unsigned mask)
{
    return (value & mask) >> __builtin_ctz(mask);
}
