/* The OPLL's envelope generator. All operators step on one shared count of samples. */
#include "emu/sound/nes/opll-private.h"

enum {
    ATTENUATION_PER_STEP = 16,
    SUSTAIN_LEVEL_SHIFT = 3,
    /* The top four bits of a rate, at which envelopes change their way of stepping. */
    FAST_ATTACK = 12,
    FAST_DECAY = 13,
    FASTEST = 15,
    ATTACK_BURST = 4, /* a slow attack steps on this many samples running */
};

/* The low two bits of a rate choose on which of eight occasions it steps: bit n for the nth. */
static bool steps_on(unsigned rate, uint64_t occasion)
{
    static const uint8_t patterns[4] = {0xAA, 0xBA, 0xEE, 0xFE};
    return patterns[rate % 4] >> occasion % 8 & 1;
}

/* The fast rates step at every sample, and twice as far for some runs of four. */
static bool doubled(unsigned rate, uint64_t sample)
{
    return steps_on(rate, sample >> 1 & 6);
}

/* A slow rate has an occasion to step every so many samples. */
static uint64_t interval(unsigned rate)
{
    return rate / 4 < FAST_DECAY ? 1U << (FAST_DECAY - rate / 4) : 1;
}

static unsigned decay_step(unsigned rate, uint64_t sample)
{
    switch (rate / 4) {
    case 0: return 0;
    case FAST_DECAY: return doubled(rate, sample) || sample & 1;
    case FAST_DECAY + 1: return 1 + doubled(rate, sample);
    case FASTEST: return 2;
    default:
        return !(sample & (interval(rate) - 1)) &&
               steps_on(rate, sample >> (FAST_DECAY - rate / 4));
    }
}

static bool in_attack_burst(unsigned rate, uint64_t sample)
{
    return (sample & (interval(rate) - 1)) < ATTACK_BURST;
}

/* The fastest rate skips the attack. Chosen during one, it stops it. */
static unsigned attack_step(unsigned rate, uint64_t sample, unsigned envelope)
{
    if (rate / 4 == 0 || rate / 4 == FASTEST)
        return 0;
    if (rate / 4 >= FAST_ATTACK)
        return (envelope >> (16 - rate / 4 - doubled(rate, sample))) + 1;
    if (in_attack_burst(rate, sample) && steps_on(rate, sample >> (FAST_DECAY - rate / 4)))
        return (envelope >> 4) + 1;
    return 0;
}

void opll_update_level(const Opll *opll, OpllOperator *op)
{
    unsigned steps = op->envelope + op->fixed_attenuation + (op->tremolo ? opll->tremolo : 0);
    op->mask = op->envelope < OPLL_ENVELOPE_ENDED ? -1 : 0;
    if (steps > OPLL_ENVELOPE_MAX)
        steps = OPLL_ENVELOPE_MAX;
    if (opll->registers[OPLL_REG_TEST] & OPLL_TEST_FULL_VOLUME) {
        steps = 0;
        op->mask = -1;
    }
    op->exponents = opll->tables->exponents + 2 * ATTENUATION_PER_STEP * steps;
}

/* A new note first damps what is left of the old one. */
void opll_set_key(OpllOperator *op, bool key)
{
    if (key != op->key)
        op->stage = key ? OPLL_DAMP : OPLL_RELEASE;
    op->key = key;
}

/* Returns whether the attack has just begun. */
static bool change_stage(OpllOperator *op)
{
    bool begun = op->stage == OPLL_DAMP && op->envelope >= OPLL_ENVELOPE_ENDED;
    if (begun) {
        op->stage = OPLL_ATTACK;
        if (op->rates[OPLL_ATTACK] / 4 == FASTEST)
            op->envelope = 0;
    }
    if (op->stage == OPLL_ATTACK && op->envelope == 0)
        op->stage = OPLL_DECAY;
    if (op->stage == OPLL_DECAY && op->envelope >> SUSTAIN_LEVEL_SHIFT == op->sustain_level)
        op->stage = OPLL_SUSTAIN;
    return begun;
}

static uint64_t next_occasion(const OpllOperator *op, uint64_t sample)
{
    unsigned rate = op->rates[op->stage];
    if (rate / 4 == 0 || (op->stage != OPLL_ATTACK && op->envelope == OPLL_ENVELOPE_MAX))
        return NES_NEVER;
    if (op->stage == OPLL_ATTACK && in_attack_burst(rate, sample + 1))
        return sample + 1;
    return (sample | (interval(rate) - 1)) + 1;
}

static bool clock_envelope(const Opll *opll, OpllOperator *op)
{
    bool begun = change_stage(op);
    if (!begun) {
        unsigned rate = op->rates[op->stage], envelope = op->envelope;
        if (op->stage == OPLL_ATTACK)
            envelope -= attack_step(rate, opll->sample, envelope);
        else
            envelope += decay_step(rate, opll->sample);
        op->envelope = envelope < OPLL_ENVELOPE_MAX ? envelope : OPLL_ENVELOPE_MAX;
        begun = change_stage(op);
    }
    op->wake = next_occasion(op, opll->sample);
    opll_update_level(opll, op);
    return begun;
}

void opll_clock_envelopes(Opll *opll)
{
    uint64_t wake = NES_NEVER;
    for (unsigned i = 0; i < opll->channel_count; i++) {
        OpllOperator *modulator = &opll->channels[i].modulator;
        OpllOperator *carrier = &opll->channels[i].carrier;

        /* The carrier's attack restarts both phases, unless the two are separate drums. */
        if (modulator->wake <= opll->sample && clock_envelope(opll, modulator) && modulator->heard)
            modulator->phase = 0;
        if (carrier->wake <= opll->sample && clock_envelope(opll, carrier)) {
            carrier->phase = 0;
            if (!modulator->heard)
                modulator->phase = 0;
        }
        wake = modulator->wake < wake ? modulator->wake : wake;
        wake = carrier->wake < wake ? carrier->wake : wake;
    }
    opll->wake = wake;
}
