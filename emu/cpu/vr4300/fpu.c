/* The VR4300's floating-point unit, on the host's IEEE 754 arithmetic.
 *
 * It never traps and keeps no exception flags, like the emulators that rips are made in. Whatever
 * differs between hosts (NaN patterns, conversions out of range) is given one fixed value. */
#include "emu/cpu/vr4300/core.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

#define FCR0_IMPLEMENTATION 0x0A00u
#define FCR31_WRITABLE 0x0183FFFFu
#define SINGLE_NAN 0x7FBFFFFFu
#define DOUBLE_NAN UINT64_C(0x7FF7FFFFFFFFFFFF)

static ALWAYS_INLINE float get_single(Vr4300 *cpu, unsigned index)
{
    float value;
    memcpy(&value, vr4300_fpr32(cpu, index), sizeof value);
    return value;
}

static ALWAYS_INLINE double get_double(const Vr4300 *cpu, unsigned index)
{
    uint64_t bits = vr4300_fpr64(cpu, index);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static Vr4300Rounding rounding(const Vr4300 *cpu)
{
    return cpu->fcr31 & VR4300_FCR31_ROUNDING;
}

/* With FCR31.FS, a result under `least` becomes zero, or `least` if it rounds away from zero. */
static double flush(const Vr4300 *cpu, double value, double least)
{
    if (!(cpu->fcr31 & VR4300_FCR31_FLUSH) || value == 0)
        return value;
    bool away = rounding(cpu) == (value > 0 ? VR4300_ROUND_UP : VR4300_ROUND_DOWN);
    return copysign(away ? least : 0, value);
}

static ALWAYS_INLINE void set_single(Vr4300 *cpu, unsigned index, float value)
{
    uint32_t bits = SINGLE_NAN;
    if (UNLIKELY(fabsf(value) < FLT_MIN))
        value = (float)flush(cpu, value, FLT_MIN);
    if (LIKELY(!isnan(value)))
        memcpy(&bits, &value, sizeof bits);
    *vr4300_fpr32(cpu, index) = bits;
}

static ALWAYS_INLINE void set_double(Vr4300 *cpu, unsigned index, double value)
{
    uint64_t bits = DOUBLE_NAN;
    if (UNLIKELY(fabs(value) < DBL_MIN))
        value = flush(cpu, value, DBL_MIN);
    if (LIKELY(!isnan(value)))
        memcpy(&bits, &value, sizeof bits);
    vr4300_set_fpr64(cpu, index, bits);
}

/* INT64_MIN for a NaN and for what does not fit. */
static int64_t to_integer(double value, Vr4300Rounding mode)
{
    if (!(fabs(value) < 0x1p63))
        return INT64_MIN;
    int64_t whole = (int64_t)value;
    double rest = value - (double)whole;
    switch (mode) {
    case VR4300_ROUND_TO_ZERO: return whole;
    case VR4300_ROUND_UP: return whole + (rest > 0);
    case VR4300_ROUND_DOWN: return whole - (rest < 0);
    default:
        if (fabs(rest) < 0.5 || (fabs(rest) == 0.5 && whole % 2 == 0))
            return whole;
        return rest > 0 ? whole + 1 : whole - 1;
    }
}

static void set_word(Vr4300 *cpu, unsigned index, int64_t value)
{
    *vr4300_fpr32(cpu, index) = (uint32_t)(value == (int32_t)value ? value : INT32_MIN);
}

/* Comparisons and conversions to integers, which a double serves for exactly in either format. */
static ALWAYS_INLINE void examine(Vr4300 *cpu, uint32_t word, double s, double t)
{
    unsigned function = mips_function(word), fd = mips_sa(word);
    if (function >= MIPS_FCOMPARE) {
        unsigned outcome = s < t    ? MIPS_IF_LESS
                           : s == t ? MIPS_IF_EQUAL
                           : s > t  ? 0
                                    : MIPS_IF_UNORDERED;
        cpu->fcr31 &= ~VR4300_FCR31_CONDITION;
        cpu->fcr31 |= function & outcome ? VR4300_FCR31_CONDITION : 0;
    } else if (function >= MIPS_ROUND_W && function <= MIPS_FLOOR_W) {
        set_word(cpu, fd, to_integer(s, function - MIPS_ROUND_W));
    } else if (function == MIPS_CVT_W) {
        set_word(cpu, fd, to_integer(s, rounding(cpu)));
    } else if (function >= MIPS_ROUND_L && function <= MIPS_FLOOR_L) {
        vr4300_set_fpr64(cpu, fd, (uint64_t)to_integer(s, function - MIPS_ROUND_L));
    } else if (function == MIPS_CVT_L) {
        vr4300_set_fpr64(cpu, fd, (uint64_t)to_integer(s, rounding(cpu)));
    }
}

static void compute_single(Vr4300 *cpu, uint32_t word)
{
    unsigned fs = mips_rd(word), fd = mips_sa(word);
    float s = get_single(cpu, fs), t = get_single(cpu, mips_rt(word));
    switch (mips_function(word)) {
    case MIPS_FADD: set_single(cpu, fd, s + t); break;
    case MIPS_FSUB: set_single(cpu, fd, s - t); break;
    case MIPS_FMUL: set_single(cpu, fd, s * t); break;
    case MIPS_FDIV: set_single(cpu, fd, s / t); break;
    case MIPS_FSQRT: set_single(cpu, fd, sqrtf(s)); break;
    case MIPS_FABS: set_single(cpu, fd, fabsf(s)); break;
    case MIPS_FNEG: set_single(cpu, fd, -s); break;
    case MIPS_FMOV: *vr4300_fpr32(cpu, fd) = *vr4300_fpr32(cpu, fs); break;
    case MIPS_CVT_D: set_double(cpu, fd, s); break;
    default: examine(cpu, word, s, t); break;
    }
}

static void compute_double(Vr4300 *cpu, uint32_t word)
{
    unsigned fs = mips_rd(word), fd = mips_sa(word);
    double s = get_double(cpu, fs), t = get_double(cpu, mips_rt(word));
    switch (mips_function(word)) {
    case MIPS_FADD: set_double(cpu, fd, s + t); break;
    case MIPS_FSUB: set_double(cpu, fd, s - t); break;
    case MIPS_FMUL: set_double(cpu, fd, s * t); break;
    case MIPS_FDIV: set_double(cpu, fd, s / t); break;
    case MIPS_FSQRT: set_double(cpu, fd, sqrt(s)); break;
    case MIPS_FABS: set_double(cpu, fd, fabs(s)); break;
    case MIPS_FNEG: set_double(cpu, fd, -s); break;
    case MIPS_FMOV: vr4300_set_fpr64(cpu, fd, vr4300_fpr64(cpu, fs)); break;
    case MIPS_CVT_S: set_single(cpu, fd, (float)s); break;
    default: examine(cpu, word, s, t); break;
    }
}

static void convert_integer(Vr4300 *cpu, uint32_t word, int64_t value)
{
    if (mips_function(word) == MIPS_CVT_S)
        set_single(cpu, mips_sa(word), (float)value);
    else if (mips_function(word) == MIPS_CVT_D)
        set_double(cpu, mips_sa(word), (double)value);
}

/* Out of line, so that no arithmetic can move across a change of the host's rounding mode. */
static NOINLINE void compute(Vr4300 *cpu, uint32_t word)
{
    unsigned fs = mips_rd(word);
    switch (mips_rs(word)) {
    case MIPS_FORMAT_S: compute_single(cpu, word); break;
    case MIPS_FORMAT_D: compute_double(cpu, word); break;
    case MIPS_FORMAT_W: convert_integer(cpu, word, (int32_t)*vr4300_fpr32(cpu, fs)); break;
    case MIPS_FORMAT_L: convert_integer(cpu, word, (int64_t)vr4300_fpr64(cpu, fs)); break;
    default: break;
    }
}

/* Compiled code leaves round-to-nearest only to convert to an integer, which needs no help from
 * the host, so its mode is changed for one instruction at a time. */
static NOINLINE void compute_directed(Vr4300 *cpu, uint32_t word)
{
    static const int host_modes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    cpu->slow_instructions += 4; /* changing the mode twice is slower still */
    fesetround(host_modes[rounding(cpu)]);
    compute(cpu, word);
    fesetround(FE_TONEAREST);
}

static void move(Vr4300 *cpu, uint32_t word)
{
    enum { FCR0 = 0, FCR31 = 31 };
    unsigned rt = mips_rt(word), fs = mips_rd(word);
    switch (mips_rs(word)) {
    case MIPS_DMFC: vr4300_set_gpr(cpu, rt, vr4300_fpr64(cpu, fs)); break;
    case MIPS_DMTC: vr4300_set_fpr64(cpu, fs, cpu->gpr[rt]); break;
    case MIPS_CFC:
        vr4300_set_gpr(cpu, rt,
                       fs == FCR31  ? vr4300_extend(cpu->fcr31)
                       : fs == FCR0 ? FCR0_IMPLEMENTATION
                                    : 0);
        break;
    case MIPS_CTC:
        if (fs == FCR31)
            cpu->fcr31 = (uint32_t)cpu->gpr[rt] & FCR31_WRITABLE;
        break;
    default: break;
    }
}

void vr4300_fpu_execute(Vr4300 *cpu, uint32_t word)
{
    if (mips_rs(word) < MIPS_CO)
        move(cpu, word);
    else if (rounding(cpu) == VR4300_ROUND_NEAREST || mips_function(word) >= MIPS_CVT_W)
        compute(cpu, word);
    else
        compute_directed(cpu, word);
}
