/* Unaligned little- and big-endian access, and the integer helpers that every chip needs. */
#pragma once

#include <stdint.h>
#include <string.h>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define NOINLINE __attribute__((noinline))
#define FALLTHROUGH __attribute__((fallthrough))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Under a sanitizer, forcing it would make the interpreters take minutes to compile. */
#ifdef SANITIZED
#define ALWAYS_INLINE inline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define ORDER_le(bits, value) (value)
#define ORDER_be(bits, value) __builtin_bswap##bits(value)
#else
#define ORDER_le(bits, value) __builtin_bswap##bits(value)
#define ORDER_be(bits, value) (value)
#endif

/* Defines load_le16(), store_le16(), load_be32() and so on. */
#define DEFINE_ACCESS(order, bits)                                                                 \
    static inline uint##bits##_t load_##order##bits(const void *from)                              \
    {                                                                                              \
        uint##bits##_t value;                                                                      \
        memcpy(&value, from, sizeof value);                                                        \
        return ORDER_##order(bits, value);                                                         \
    }                                                                                              \
    static inline void store_##order##bits(void *to, uint##bits##_t value)                         \
    {                                                                                              \
        value = ORDER_##order(bits, value);                                                        \
        memcpy(to, &value, sizeof value);                                                          \
    }

DEFINE_ACCESS(le, 16)
DEFINE_ACCESS(le, 32)
DEFINE_ACCESS(le, 64)
DEFINE_ACCESS(be, 16)
DEFINE_ACCESS(be, 32)
DEFINE_ACCESS(be, 64)

/* The low `bits` bits of `value` as a two's complement number. */
static inline int32_t sign_extend(uint32_t value, unsigned bits)
{
    return (int32_t)(value << (32 - bits)) >> (32 - bits);
}

/* The lesser of two times or sizes. */
static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline int32_t clamp32(int32_t value, int32_t low, int32_t high)
{
    return value < low ? low : value > high ? high : value;
}

static inline int16_t saturate16(int32_t value)
{
    return (int16_t)clamp32(value, INT16_MIN, INT16_MAX);
}
