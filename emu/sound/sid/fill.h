/* Filling the SID's one-value-a-cycle buffers, which mostly hold short constant runs. */
#pragma once

#include "emu/bits.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Such a buffer has this many spare entries at its end, so that loops need no ragged tail. */
enum { SID_SLACK = 16 };

/* Half as many entries, anywhere in a buffer. They are unsigned so that sums may wrap. */
typedef uint16_t SidLanes __attribute__((vector_size(SID_SLACK), aligned(2), may_alias));

/* May overwrite up to SID_SLACK entries past `count`. */
static inline void sid_fill(int16_t *to, unsigned count, int16_t value)
{
    const SidLanes lanes = (SidLanes){0} + (uint16_t)value;
    for (size_t i = 0; i < count; i += SID_SLACK)
        ((SidLanes *)(to + i))[0] = ((SidLanes *)(to + i))[1] = lanes;
}

/* The high halves of the signed products. */
static inline SidLanes sid_multiply_high(SidLanes a, SidLanes b)
{
#ifdef __SSE2__
    return (SidLanes)_mm_mulhi_epi16((__m128i)a, (__m128i)b);
#else
    for (int i = 0; i < SID_SLACK / 2; i++)
        a[i] = (uint16_t)((int16_t)a[i] * (int16_t)b[i] >> 16);
    return a;
#endif
}
