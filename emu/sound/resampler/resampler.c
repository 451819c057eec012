#include "emu/sound/resampler/resampler.h"

#include "emu/bits.h"
#include "emu/sound/resampler/kaiser.h"

#include <math.h>

#define CUTOFF 0.455 /* of the lower rate: the middle of the transition band */
#define KAISER_BETA 8.5
#define KERNEL_ONE (1 << 30)

enum { KERNEL_END = RESAMPLER_REACH * RESAMPLER_PHASES, FRAME_SIZE = 2 * sizeof(int16_t) };

static void build_kernel(ResamplerKernel *kernel)
{
    double scale = 2 * CUTOFF * KERNEL_ONE / kaiser_window(KAISER_BETA, 0);
    for (int i = 0; i <= KERNEL_END; i++) {
        double angle = 2 * M_PI * CUTOFF * i / RESAMPLER_PHASES, across = (double)i / KERNEL_END;
        double window = kaiser_window(KAISER_BETA, across);
        kernel->taps[i] = (int32_t)lround(scale * window * (i ? sin(angle) / angle : 1));
    }
}

/* The filter's width as a fraction of the input's bandwidth, in 16.16. */
static uint32_t narrowing(const Resampler *resampler)
{
    int64_t ratio = ((int64_t)resampler->to << 16) / resampler->from;
    return ratio >= 0x10000 ? 0x10000
                            : clamp32((int32_t)ratio, 0x10000 / RESAMPLER_MAX_STRETCH, 0x10000);
}

void resampler_set_rates(Resampler *resampler, uint32_t from, uint32_t to)
{
    if (!resampler->to) {
        if (from == to)
            return;
        resampler->position = resampler->received;
    }
    resampler->from = from;
    resampler->to = to;
    resampler->reach = (RESAMPLER_REACH << 16) / narrowing(resampler) + 1;
}

bool resampler_has_output(const Resampler *resampler)
{
    return resampler->to && resampler->received > resampler->position + resampler->reach;
}

static void receive(Resampler *resampler, const int16_t *frame)
{
    memcpy(resampler->history[resampler->received++ % RESAMPLER_HISTORY], frame, FRAME_SIZE);
}

/* Adds the frames on one side of the output's time, from `frame` at `distance` (16.16 frames). */
static void convolve(const Resampler *resampler, const ResamplerKernel *kernel, uint64_t frame,
                     int direction, uint32_t distance, uint32_t narrow, int64_t sums[2])
{
    uint32_t step = narrow * RESAMPLER_PHASES;
    for (uint32_t at = (uint32_t)((uint64_t)distance * step >> 16); at >> 16 < KERNEL_END;
         at += step) {
        const int32_t *tap = &kernel->taps[at >> 16];
        int64_t weight = tap[0] + ((int64_t)(tap[1] - tap[0]) * (at & 0xFFFF) >> 16);
        const int16_t *samples = resampler->history[frame % RESAMPLER_HISTORY];
        sums[0] += weight * samples[0];
        sums[1] += weight * samples[1];
        frame += (uint64_t)direction;
    }
}

static void emit(Resampler *resampler, const ResamplerKernel *kernel, uint32_t narrow, int16_t *out)
{
    uint32_t fraction = (uint32_t)(((uint64_t)resampler->remainder << 16) / resampler->to);
    int64_t sums[2] = {0, 0};
    convolve(resampler, kernel, resampler->position, -1, fraction, narrow, sums);
    convolve(resampler, kernel, resampler->position + 1, 1, 0x10000 - fraction, narrow, sums);
    for (int i = 0; i < 2; i++)
        out[i] = saturate16((int32_t)(((sums[i] >> 16) * narrow + KERNEL_ONE / 2) >> 30));

    resampler->remainder += resampler->from;
    resampler->position += resampler->remainder / resampler->to;
    resampler->remainder %= resampler->to;
}

size_t resampler_run(Resampler *resampler, ResamplerKernel *kernel, const int16_t *in,
                     size_t *in_frames, int16_t *out, size_t out_frames)
{
    if (!resampler->to) {
        size_t frames = *in_frames < out_frames ? *in_frames : out_frames;
        for (size_t i = 0; i < frames; i++)
            receive(resampler, in + 2 * i);
        memcpy(out, in, frames * FRAME_SIZE);
        return *in_frames = frames;
    }

    if (!kernel->taps[0])
        build_kernel(kernel);
    uint32_t narrow = narrowing(resampler);
    size_t taken = 0, written = 0;
    while (written < out_frames) {
        if (resampler_has_output(resampler))
            emit(resampler, kernel, narrow, out + 2 * written++);
        else if (taken < *in_frames)
            receive(resampler, in + 2 * taken++);
        else
            break;
    }
    *in_frames = taken;
    return written;
}
