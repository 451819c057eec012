#include "emu/sound/sid/resampler.h"

#include <math.h>

#include "emu/simd.h"
#include "emu/sound/resampler/kaiser.h"

#define LOW_PASS_HERTZ 15915.0 /* 10 kilohms and 1 nF */
#define COUPLING_HERTZ 1.6     /* 10 uF into 10 kilohms */
#define KAISER_BETA 7.9        /* for 80 dB */
#define TREBLE_LIFT 0.14       /* undoes, to 0.05 dB, the droop of the decimator */

enum {
    TAIL_TAPS = 2, /* for the low pass to die away in, once the window has nearly closed */
    HALF_WIDTH = (SID_RESAMPLER_TAPS - TAIL_TAPS) / 2 - 1,
    CENTRE = SID_RESAMPLER_TAPS - HALF_WIDTH - 2,
    FRACTION_BITS = 32,
};

typedef float Lanes __attribute__((vector_size(32), aligned(4), may_alias));
typedef float HalfLanes __attribute__((vector_size(16), aligned(4), may_alias));

/* `time` is in steps, and `band` is the output rate over the step rate. */
static double windowed_sinc(double time, double band)
{
    double edge = time / HALF_WIDTH, angle = M_PI * band * time;
    if (fabs(edge) >= 1)
        return 0;
    return (angle == 0 ? 1 : sin(angle) / angle) * kaiser_window(KAISER_BETA, edge);
}

void sid_kernel_init(SidKernel *kernel, uint32_t clock)
{
    const double step_rate = (double)clock / SID_CYCLES_PER_STEP;
    const double decay = exp(-2 * M_PI * LOW_PASS_HERTZ / step_rate);
    kernel->stride = ((uint64_t)clock << FRACTION_BITS) / (SID_CYCLES_PER_STEP * SID_OUTPUT_RATE);
    kernel->avx2 = simd_has_avx2();
    kernel->coupling = (float)(2 * M_PI * COUPLING_HERTZ / SID_OUTPUT_RATE);

    for (int phase = 0; phase <= SID_RESAMPLER_PHASES; phase++) {
        double sinc[SID_RESAMPLER_TAPS + 2], taps[SID_RESAMPLER_TAPS], smoothed = 0, sum = 0;
        for (int i = 0; i < SID_RESAMPLER_TAPS + 2; i++)
            sinc[i] = windowed_sinc(i - 1 - CENTRE - (double)phase / SID_RESAMPLER_PHASES,
                                    SID_OUTPUT_RATE / step_rate);

        /* Filtering the kernel filters the signal. Its later taps meet the newer steps. */
        for (int i = SID_RESAMPLER_TAPS - 1; i >= 0; i--) {
            double lifted = sinc[i + 1] + TREBLE_LIFT * (2 * sinc[i + 1] - sinc[i] - sinc[i + 2]);
            taps[i] = smoothed = smoothed * decay + lifted;
            sum += smoothed;
        }
        for (int i = 0; i < SID_RESAMPLER_TAPS; i++)
            kernel->taps[phase][i] = (float)(taps[i] / sum);
    }
}

static ALWAYS_INLINE HalfLanes add_halves(const Lanes *lanes)
{
    const HalfLanes *halves = (const HalfLanes *)lanes;
    return halves[0] + halves[1];
}

/* Four sums that add up to one sample. */
static ALWAYS_INLINE HalfLanes convolve(const SidKernel *kernel, const float *steps,
                                        uint32_t fraction)
{
    const uint64_t position = (uint64_t)fraction * SID_RESAMPLER_PHASES;
    const Lanes *before = (const Lanes *)kernel->taps[position >> FRACTION_BITS];
    const Lanes *after = (const Lanes *)kernel->taps[(position >> FRACTION_BITS) + 1];
    const Lanes *signal = (const Lanes *)steps;

    Lanes early = signal[0] * before[0], late = signal[0] * after[0];
    for (size_t i = 1; i < SID_RESAMPLER_TAPS * sizeof(float) / sizeof(Lanes); i++) {
        early += signal[i] * before[i];
        late += signal[i] * after[i];
    }
    const HalfLanes from = add_halves(&early), to = add_halves(&late);
    return from + (to - from) * ((float)(uint32_t)position * 0x1p-32F);
}

/* `line` is the history followed by `count` new steps. */
static ALWAYS_INLINE void convert(SidResampler *resampler, const SidKernel *kernel,
                                  const float *line, size_t count, int16_t *out, size_t spacing,
                                  size_t *made)
{
    float sums[SID_MAX_SAMPLES][4], offsets[SID_MAX_SAMPLES];
    size_t samples = 0;
    uint64_t position = resampler->position;
    double capacitor = resampler->capacitor;
    for (; position >> FRACTION_BITS < count; position += kernel->stride, samples++) {
        const float *window = line + (position >> FRACTION_BITS);
        capacitor += (window[CENTRE] - capacitor) * kernel->coupling;
        offsets[samples] = (float)capacitor;
        if (out)
            *(HalfLanes *)sums[samples] = convolve(kernel, window, (uint32_t)position);
    }
    resampler->position = position - ((uint64_t)count << FRACTION_BITS);
    resampler->capacitor = fabs(capacitor) < 1e-12 ? 0 : capacitor; /* denormals are slow */

    for (size_t i = 0; out && i < samples; i++) {
        const float level = (sums[i][0] + sums[i][2]) + (sums[i][1] + sums[i][3]) - offsets[i];
        out[i * spacing] = saturate16((int32_t)(level + __builtin_copysignf(0.5F, level)));
    }
    *made = samples;
}
DEFINE_TWINS(convert,
             (SidResampler * resampler, const SidKernel *kernel, const float *line, size_t count,
              int16_t *out, size_t spacing, size_t *made),
             (resampler, kernel, line, count, out, spacing, made))

size_t sid_resample(SidResampler *resampler, const SidKernel *kernel, const float *steps,
                    size_t count, int16_t *out, size_t spacing)
{
    if (count == 0)
        return 0;
    if (!resampler->started) {
        /* The machine was switched on long ago, so the music starts without a thump. */
        for (size_t i = 0; i < SID_RESAMPLER_TAPS; i++)
            resampler->history[i] = steps[0];
        resampler->capacitor = steps[0];
        resampler->started = true;
    }

    float line[SID_RESAMPLER_TAPS + SID_MAX_STEPS];
    memcpy(line, resampler->history, sizeof resampler->history);
    memcpy(line + SID_RESAMPLER_TAPS, steps, count * sizeof *steps);
    memcpy(resampler->history, line + count, sizeof resampler->history);
    size_t samples = 0;
    PICK(kernel->avx2, convert)(resampler, kernel, line, count, out, spacing, &samples);
    return samples;
}
