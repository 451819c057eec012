/* The OPLL's phase generators and operators, and the drums that are made of them. */
#include "emu/sound/nes/opll-private.h"

enum {
    DAC_SHIFT = 3, /* the DAC takes the top nine bits */
    FEEDBACK_BITS = 8,
    NOISE_BITS = 23,
    NOISE_TAP = 14,
    /* The noise register shifts once for each of the 18 operators. */
    HI_HAT_TO_SNARE = 3,
    SNARE_TO_HI_HAT = 15,

    WAVE_PEAK = OPLL_WAVE_SIZE / 4,
    WAVE_NEGATIVE = OPLL_WAVE_SIZE / 2,
    HI_HAT_LOUD = 0xD0,
    HI_HAT_SOFT = 0x34,
};

static ALWAYS_INLINE unsigned advance(OpllOperator *op)
{
    return (op->phase += op->step) >> OPLL_PHASE_SHIFT;
}

static ALWAYS_INLINE int32_t look_up(const OpllOperator *op, unsigned position)
{
    return op->exponents[op->wave[position % OPLL_WAVE_SIZE]] & op->mask;
}

/* The carrier hears the modulator a sample late. */
static ALWAYS_INLINE int32_t run_channel(OpllChannel *channel)
{
    int32_t last = channel->history[0];
    int32_t feedback = (last + channel->history[1]) * channel->feedback >> FEEDBACK_BITS;
    channel->history[1] = last;
    channel->history[0] = look_up(&channel->modulator, advance(&channel->modulator) + feedback);
    return look_up(&channel->carrier, advance(&channel->carrier) + 2 * last) >> DAC_SHIFT;
}

static unsigned shift_noise(Opll *opll, unsigned shifts)
{
    unsigned bit = opll->noise & 1;
    for (unsigned i = 0; i < shifts; i++)
        opll->noise = opll->noise >> 1 | ((opll->noise ^ opll->noise >> NOISE_TAP) & 1)
                                             << (NOISE_BITS - 1);
    return bit;
}

/* Hi-hat, snare and cymbal pick a few fixed points of the wave, by noise and by bits of the
 * hi-hat's and the cymbal's phases. */
static int32_t run_drums(Opll *opll)
{
    OpllOperator *hi_hat = &opll->channels[OPLL_HI_HAT_AND_SNARE].modulator;
    OpllOperator *snare = &opll->channels[OPLL_HI_HAT_AND_SNARE].carrier;
    OpllOperator *tom = &opll->channels[OPLL_TOM_AND_CYMBAL].modulator;
    OpllOperator *cymbal = &opll->channels[OPLL_TOM_AND_CYMBAL].carrier;

    unsigned h = advance(hi_hat), c = advance(cymbal);
    unsigned ring = ((h >> 2 ^ h >> 7) | (h >> 3 ^ c >> 5) | (c >> 3 ^ c >> 5)) & 1;
    unsigned square = h >> 8 & 1;
    unsigned hi_hat_point = ring ^ shift_noise(opll, HI_HAT_TO_SNARE) ? HI_HAT_LOUD : HI_HAT_SOFT;
    unsigned snare_point = square ^ shift_noise(opll, SNARE_TO_HI_HAT) ? WAVE_PEAK : 0;

    return run_channel(&opll->channels[OPLL_BASS_DRUM]) +
           (look_up(hi_hat, ring * WAVE_NEGATIVE + hi_hat_point) >> DAC_SHIFT) +
           (look_up(snare, square * WAVE_NEGATIVE + snare_point) >> DAC_SHIFT) +
           (look_up(tom, advance(tom)) >> DAC_SHIFT) +
           (look_up(cymbal, ring * WAVE_NEGATIVE + WAVE_PEAK) >> DAC_SHIFT);
}

void opll_generate(Opll *opll, unsigned count)
{
    /* A silent channel only keeps its phases moving. */
    OpllChannel *sounding[OPLL_CHANNELS];
    unsigned sounding_count = 0;
    for (unsigned i = 0; i < (opll->rhythm ? OPLL_BASS_DRUM : opll->channel_count); i++) {
        OpllChannel *channel = &opll->channels[i];
        if (channel->carrier.mask) {
            sounding[sounding_count++] = channel;
        } else {
            channel->modulator.phase += count * channel->modulator.step;
            channel->carrier.phase += count * channel->carrier.step;
            channel->history[0] = channel->history[1] = 0;
        }
    }

    /* Each channel's feedback is a serial chain, so the host gains by taking them in turn. */
    uint64_t cycle = opll->sample * OPLL_SAMPLE_CYCLES;
    for (unsigned n = 0; n < count; n++, cycle += OPLL_SAMPLE_CYCLES) {
        /* The drums are each output twice. */
        int32_t sum = opll->rhythm ? 2 * run_drums(opll) : 0;
        for (unsigned i = 0; i < sounding_count; i++)
            sum += run_channel(sounding[i]);
        synth_move(opll->synth, cycle, &opll->level, mixer_scale(sum, opll->gain));
        if (!sounding_count && !opll->rhythm)
            break;
    }
    opll->sample += count;
}
