/* The impulse response that band-limits a step. */
#include "emu/simd.h"
#include "emu/sound/nes/synth.h"
#include "emu/sound/resampler/kaiser.h"

#include <math.h>

/* With 24 taps this window is flat to 17.5 kHz and 75 dB down from 27.5 kHz, so whatever aliases
 * lands above 20.5 kHz. */
#define CUTOFF_HERTZ 22500.0
#define KAISER_BETA 7.6

/* The first-order low-pass filter of the NES's amplifier. */
#define AMPLIFIER_HERTZ 14000.0

enum { POINTS = SYNTH_TAPS * SYNTH_PHASES, UNIT = 1 << SYNTH_UNIT_BITS };

/* The response at every phase of every tap. */
static void make_response(double response[POINTS])
{
    const double half = (SYNTH_TAPS - 1) / 2.0;
    const double pole = exp(-2 * M_PI * AMPLIFIER_HERTZ / (SYNTH_RATE * SYNTH_PHASES));
    double filtered = 0;
    for (int i = 0; i < POINTS; i++) {
        double time = (i + 0.5) / SYNTH_PHASES - half;
        double angle = 2 * M_PI * CUTOFF_HERTZ / SYNTH_RATE * time;
        double value =
            fabs(time) < half ? sin(angle) / angle * kaiser_window(KAISER_BETA, time / half) : 0;
        response[i] = filtered = value + (filtered - value) * pole;
    }
}

/* Rounds the running sum, not each tap, so that a step has exactly its height at every phase. */
static void make_phase(const double response[POINTS], int phase, int16_t taps[SYNTH_TAPS])
{
    double sums[SYNTH_TAPS], sum = 0;
    for (int tap = 0; tap < SYNTH_TAPS; tap++) {
        int point = (tap + 1) * SYNTH_PHASES - 1 - phase;
        sums[tap] = sum += point >= 0 ? response[point] : 0;
    }
    long before = 0;
    for (int tap = 0; tap < SYNTH_TAPS; tap++) {
        long after = lround(sums[tap] / sum * UNIT);
        taps[tap] = (int16_t)(after - before);
        before = after;
    }
}

void synth_kernel_init(SynthKernel *kernel)
{
    double response[POINTS];
    make_response(response);

    memset(kernel, 0, sizeof *kernel);
    for (int phase = 0; phase <= SYNTH_PHASES; phase++) {
        int16_t taps[SYNTH_TAPS];
        make_phase(response, phase, taps);
        for (int tap = 0; tap < SYNTH_TAPS; tap++) {
            if (phase < SYNTH_PHASES)
                kernel->taps[phase][SYNTH_ALIGN + tap][0] = taps[tap];
            if (phase > 0)
                kernel->taps[phase - 1][SYNTH_ALIGN + tap][1] = taps[tap];
        }
    }
    kernel->use_avx2 = simd_has_avx2();
}
