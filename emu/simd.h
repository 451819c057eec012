/* Run-time choice of SIMD paths. Each has a portable twin that gives the same bits. */
#pragma once

#include <stdbool.h>

#if defined(__x86_64__)
#define SIMD_X86 1
#define TARGET_AVX2 __attribute__((target("avx2")))
#else
#define SIMD_X86 0
#endif

static inline bool simd_has_avx2(void)
{
#if SIMD_X86
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

/* Defines name_portable and name_avx2 from an inline function `name`: the same code,
 * vectorised by the compiler for two instruction sets. PICK chooses between them. */
#if SIMD_X86
#define DEFINE_TWINS(name, parameters, arguments)                                                  \
    static void name##_portable parameters                                                         \
    {                                                                                              \
        name arguments;                                                                            \
    }                                                                                              \
    static TARGET_AVX2 void name##_avx2 parameters                                                 \
    {                                                                                              \
        name arguments;                                                                            \
    }
#define PICK(avx2, name) ((avx2) ? name##_avx2 : name##_portable)
#else
#define DEFINE_TWINS(name, parameters, arguments)                                                  \
    static void name##_portable parameters                                                         \
    {                                                                                              \
        name arguments;                                                                            \
    }
#define PICK(avx2, name) ((void)(avx2), name##_portable)
#endif
