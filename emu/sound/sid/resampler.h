/* From a SID's steps to samples: the C64's output stage (a 16 kHz low pass and a coupling
 * capacitor), and a windowed-sinc conversion that is flat to 20 kHz and 80 dB down from 28 kHz. */
#pragma once

#include "emu/sound/sid/sid.h"

enum {
    SID_OUTPUT_RATE = 48000,
    SID_RESAMPLER_TAPS = 80,
    SID_RESAMPLER_PHASES = 32,
    SID_MAX_SAMPLES = SID_MAX_STEPS / 2, /* from one call: any C64 has over two steps a sample */
};

typedef struct {
    uint64_t stride; /* steps a sample, with 32 bits of fraction */
    float coupling;  /* the share of its input that the capacitor takes up in a sample */
    bool avx2;       /* the host has it */
    _Alignas(16) float taps[SID_RESAMPLER_PHASES + 1][SID_RESAMPLER_TAPS];
} SidKernel;

/* All zero to begin with. */
typedef struct {
    uint64_t position; /* of the next sample, as `stride` */
    double capacitor;
    bool started;
    float history[SID_RESAMPLER_TAPS];
} SidResampler;

void sid_kernel_init(SidKernel *kernel, uint32_t clock);

/* Takes up to SID_MAX_STEPS steps, and returns how many samples it wrote, `spacing` apart.
 * With `out` NULL it only counts them. */
size_t sid_resample(SidResampler *resampler, const SidKernel *kernel, const float *steps,
                    size_t count, int16_t *out, size_t spacing);
