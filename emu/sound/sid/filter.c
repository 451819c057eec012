#include "emu/sound/sid/filter.h"

#include <math.h>

#include "emu/bits.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* The 6581's circuit, from die photographs and Dag Lem's measurements. Volts are from ground. */
#define CAPACITOR 470e-12F         /* farads */
#define TRANSCONDUCTANCE 20e-6F    /* amperes per volt squared, of a square transistor */
#define CUTOFF_ASPECT 9.0F         /* width over length of the controlled transistor */
#define BYPASS_ASPECT (1.0F / 115) /* and of the long one beside it, which is always on */
#define THRESHOLD 1.31F
#define SUPPLY_LESS_THRESHOLD (12.18F - THRESHOLD)
#define WORKING_POINT 4.54F
#define ONSET_WIDTH 0.072F /* 4 ln 2 kT/q: how gradually a transistor turns on */
#define DAC_RANGE 2.63F
#define DAC_ZERO 7.15F /* differs widely between chips: this is a middling one */
#define LOWEST_CHARGE (-3.0F)

/* The 8580's cutoff is proportional to the register, up to a top that differs between chips. */
#define TOP_HERTZ_8580 14000.0F

/* Keeps a filter with no input clear of denormal numbers, which are slow. */
#define LEAST_OFFSET 1e-9F
#define RESTING_CHARGE 1e-5F /* far under a sample unit */

typedef float Lanes __attribute__((vector_size(16)));

void sid_filter_init(SidFilter *filter, uint32_t clock)
{
    *filter = (SidFilter){.half_step = SID_CYCLES_PER_STEP / 2.0F / (float)clock};
}

/* What an integrator's output moves in half a step, per volt of input and siemens. */
static float rate_per_siemens(const SidFilter *filter, const SidTables *tables)
{
    return filter->half_step / CAPACITOR / (1 + tables->inverse_gain);
}

void sid_filter_set_cutoff(SidFilter *filter, const SidTables *tables, unsigned cutoff)
{
    float dac = 0;
    for (unsigned bit = 0; bit < SID_CUTOFF_BITS; bit++)
        dac += cutoff >> bit & 1 ? tables->cutoff_bit[bit] : 0;

    if (tables->model == SID_8580) {
        /* With no bit set, the ladder still passes half of the lowest bit's current. */
        dac = cutoff ? dac : tables->cutoff_bit[0] / 2;
        filter->rate = tanf(2 * (float)M_PI * TOP_HERTZ_8580 * dac * filter->half_step);
        return;
    }

    /* The gate sits between two equal transistors, one from the DAC and one from the signal. */
    const float from_signal = SUPPLY_LESS_THRESHOLD - WORKING_POINT;
    const float from_dac = SUPPLY_LESS_THRESHOLD - DAC_ZERO - DAC_RANGE * dac;
    const float drop = sqrtf((from_signal * from_signal + from_dac * from_dac) / 2);
    filter->gate_bias = from_signal - drop - THRESHOLD;
    filter->gate_follow = from_signal / (2 * drop);
    filter->rate =
        rate_per_siemens(filter, tables) * TRANSCONDUCTANCE * BYPASS_ASPECT * from_signal;
}

/* What an amplifier makes of `ratio`, when its inputs together have `load` times its feedback. */
static float real_gain(const SidTables *tables, float ratio, float load)
{
    return ratio / (1 + (1 + load) * tables->inverse_gain);
}

void sid_filter_set_routing(SidFilter *filter, const SidTables *tables, uint8_t resonance_routing)
{
    enum { FEEDBACK_INPUTS = 2 };
    float resonance = resonance_routing >> 4;
    float ratio = tables->model == SID_6581 ? (15 - resonance) / 8 : exp2f((4 - resonance) / 8);
    filter->damping = real_gain(tables, ratio, ratio);

    float voices = __builtin_popcount(resonance_routing & SID_FILTER_VOICES);
    float external = resonance_routing & SID_FILTER_EXTERNAL ? 1 : 0;
    filter->summer_gain = real_gain(tables, 1, FEEDBACK_INPUTS + voices + external);
    filter->fed = voices > 0;
    filter->offset = voices * tables->voice_offset + LEAST_OFFSET;
}

static inline Lanes square_roots(Lanes x)
{
#ifdef __SSE2__
    return _mm_sqrt_ps(x);
#else
    return (Lanes){sqrtf(x[0]), sqrtf(x[1]), sqrtf(x[2]), sqrtf(x[3])};
#endif
}

static inline Lanes at_least(Lanes x, float least)
{
#ifdef __SSE2__
    return _mm_max_ps(x, _mm_set1_ps(least));
#else
    return (Lanes){fmaxf(x[0], least), fmaxf(x[1], least), fmaxf(x[2], least), fmaxf(x[3], least)};
#endif
}

/* The loop's values are pairs, for the band-pass and the low-pass integrator, held twice over. Each
 * step waits for the one before, so the formulas are arranged for the shortest chain of operations
 * from one charge to the next, not for the fewest. */
static inline Lanes pair(float band, float low)
{
    return (Lanes){band, low, band, low};
}

static inline Lanes partners(Lanes x)
{
    return __builtin_shufflevector(x, x, 1, 0, 3, 2);
}

static inline Lanes add_halves(Lanes x)
{
    return x + __builtin_shufflevector(x, x, 2, 3, 0, 1);
}

/* One step of the loop by the trapezoidal rule, which is stable at any rates. While the rates stand
 * it is a linear map, from an integrator's own charge, its partner's and the input. */
typedef struct {
    Lanes own, partner, input;
} Map;

static ALWAYS_INLINE Lanes apply(const Map *map, Lanes charges, float input)
{
    return map->own * charges + map->input * input + map->partner * partners(charges);
}

/* What the rates do not change. With rates b and l, the step's equations have the determinant
 * (1 + b losses[0]) (1 + l losses[1]) + b l summer_gain, which is `weight` times
 * (b + shifts[0]) (l + shifts[1]) + rest. */
typedef struct {
    Lanes losses, shifts;
    float summer_gain, weight, rest;
} Loop;

static ALWAYS_INLINE Loop describe(const SidFilter *filter, float leak)
{
    const float gain = filter->summer_gain, band_loss = leak + gain * filter->damping;
    const float weight = band_loss * leak + gain;
    return (Loop){pair(band_loss, leak), pair(leak, band_loss) / weight, gain, weight,
                  gain / (weight * weight)};
}

/* The map to the outputs, before its division by the determinant. */
static ALWAYS_INLINE Map numerators(const Loop *loop, Lanes rates)
{
    const Lanes own = partners(1 + rates * loop->losses);
    const Lanes partner = rates * pair(loop->summer_gain, -1);
    return (Map){own, partner, __builtin_shufflevector(own, partner, 0, 5, 2, 7) * partner[0]};
}

static ALWAYS_INLINE Lanes two_over_determinant(const Loop *loop, Lanes shifted_rates)
{
    return 2 / loop->weight / (shifted_rates * partners(shifted_rates) + loop->rest);
}

/* The map to the next charges: the outputs lie half way to them. */
static ALWAYS_INLINE Map to_next_charges(const Map *map, Lanes scale)
{
    return (Map){map->own * scale - 1, map->partner * scale, map->input * scale};
}

static ALWAYS_INLINE Lanes move(SidFilterOutputs *outputs, size_t i, Lanes charges, Lanes next)
{
    const Lanes between = (charges + next) * 0.5F;
    outputs->band[i] = between[0];
    outputs->low[i] = between[1];
    return next;
}

/* How far each integrator's transistor has its gate above threshold, less the gate's bias: at the
 * amplifier's end in the first pair, and at the signal's end in the second. */
static ALWAYS_INLINE Map gate_drives(const SidFilter *filter, float leak)
{
    const float near = filter->gate_follow, far = near - 1;
    const float low = -filter->summer_gain, band = filter->summer_gain * filter->damping;
    return (Map){
        .own = {band * near + leak, leak, band * far, 0},
        .partner = {low * near, near, low * far, far},
        .input = {low * near, 0, low * far, 0},
    };
}

/* A transistor passes K/2 (a^2 - b^2), where a and b are how far its gate is above threshold at
 * each end, or 0. Rounding that corner as (x + sqrt(x^2 + w^2)) / 2 lets the current be divided by
 * the voltage in closed form: K/8 (e + r)^2 / r, where e is the sum of both ends' x and r of their
 * roots. These conductances are the slow part, and serve for two steps. */
static Lanes run_6581(const SidFilter *filter, const SidTables *tables, Lanes charges,
                      const float *inputs, SidFilterOutputs *restrict outputs, size_t steps)
{
    const float scale = rate_per_siemens(filter, tables) * TRANSCONDUCTANCE * CUTOFF_ASPECT / 8;
    const Loop loop = describe(filter, tables->inverse_gain);
    const Map drives = gate_drives(filter, tables->inverse_gain);
    for (size_t i = 0; i < steps; i += 2) {
        const size_t next = i + 1 < steps ? i + 1 : i;
        const float first = inputs[i] + filter->offset, second = inputs[next] + filter->offset;
        const Lanes ends = drives.input * ((first + second) / 2) + filter->gate_bias +
                           drives.own * charges + drives.partner * partners(charges);
        const Lanes e = add_halves(ends);
        const Lanes r = add_halves(square_roots(ends * ends + ONSET_WIDTH * ONSET_WIDTH));
        const Lanes quotient = e * e * scale / r, others = (e + e + r) * scale + filter->rate;

        const Map map = numerators(&loop, quotient + others);
        const Lanes divide = two_over_determinant(&loop, quotient + (others + loop.shifts));
        const Map onward = to_next_charges(&map, divide);
        charges = at_least(charges, LOWEST_CHARGE);
        charges = move(outputs, i, charges, apply(&map, charges, first) * divide - charges);
        if (next != i)
            charges = move(outputs, next, charges, apply(&onward, charges, second));
    }
    return charges;
}

static Lanes run_8580(const SidFilter *filter, const SidTables *tables, Lanes charges,
                      const float *inputs, SidFilterOutputs *restrict outputs, size_t steps)
{
    const Loop loop = describe(filter, tables->inverse_gain);
    const Lanes rates = pair(filter->rate, filter->rate);
    const Map map = numerators(&loop, rates);
    const Map onward = to_next_charges(&map, two_over_determinant(&loop, rates + loop.shifts));
    for (size_t i = 0; i < steps; i++)
        charges = move(outputs, i, charges, apply(&onward, charges, inputs[i] + filter->offset));
    return charges;
}

bool sid_filter_at_rest(const SidFilter *filter)
{
    return !filter->fed && fabsf(filter->band_charge) + fabsf(filter->low_charge) < RESTING_CHARGE;
}

void sid_filter_run(SidFilter *filter, const SidTables *tables, const float *inputs,
                    SidFilterOutputs *restrict outputs, size_t steps)
{
    const Lanes charges = (tables->model == SID_6581 ? run_6581 : run_8580)(
        filter, tables, pair(filter->band_charge, filter->low_charge), inputs, outputs, steps);
    filter->band_charge = charges[0];
    filter->low_charge = charges[1];

    for (size_t i = 0; i < steps; i++)
        outputs->high[i] = filter->summer_gain * (filter->damping * outputs->band[i] -
                                                  outputs->low[i] - (inputs[i] + filter->offset));
}
