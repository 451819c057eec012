/* The OPLL's registers and its low-frequency oscillators. */
#include "emu/sound/nes/opll-private.h"

/* A patch's bytes come in pairs: the modulator's, then the carrier's. */
enum { PATCH_FLAGS = 0, PATCH_LEVELS = 2, PATCH_ATTACK_DECAY = 4, PATCH_SUSTAIN_RELEASE = 6 };
enum { MODULATOR, CARRIER };

enum {
    FLAG_MULTIPLIER = 0x0F,
    FLAG_SCALE_RATE = 0x10,
    FLAG_SUSTAINED = 0x20,
    FLAG_VIBRATO = 0x40,
    FLAG_TREMOLO = 0x80,
    MODULATOR_LEVEL = 0x3F,
    SCALE_LEVEL_SHIFT = 6,
    FEEDBACK = 0x07,
    HALF_WAVE = 0x08, /* the modulator's; the carrier's is the next bit */

    CONTROL_FREQUENCY_HIGH = 0x01,
    CONTROL_PITCH = 0x0F, /* that bit and the octave */
    CONTROL_KEY = 0x10,
    CONTROL_SUSTAIN = 0x20,
    RHYTHM_MODE = 0x20,

    DAMP_RATE = 12,
    SUSTAINED_RELEASE_RATE = 5,
    PERCUSSIVE_RELEASE_RATE = 7,
    MAX_RATE = 63,

    TREMOLO_STEPS = 210,
    VIBRATO_STEPS = 8,
    VIBRATO_SAMPLES = 1024,
    PHASE_BITS = 19,
};

/* Twice the frequency multiplier. */
static const uint8_t multipliers[16] = {1, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 20, 24, 24, 30, 30};

/* Attenuation in steps of 0.375 dB in the top octave, at 6 dB an octave, by the top four bits of
 * the frequency. */
static const uint8_t key_scale_levels[16] = {0,  48,  64,  74,  80,  86,  90,  94,
                                             96, 100, 102, 104, 106, 108, 110, 112};

/* The bit of the rhythm register that keys each operator of the last three channels. */
static const uint8_t drum_keys[3][2] = {{0x10, 0x10}, {0x01, 0x08}, {0x04, 0x02}};

/* The vibrato swings by the top three bits of the frequency, in half steps of the frequency. */
static int vibrato_offset(const Opll *opll, unsigned frequency)
{
    static const uint8_t shifts[4] = {9, 7, 6, 7};
    int offset = (int)(frequency >> shifts[opll->vibrato_phase % 4]);
    return opll->vibrato_phase < VIBRATO_STEPS / 2 ? offset : -offset;
}

static uint32_t phase_step(const Opll *opll, uint8_t flags, unsigned frequency, unsigned octave)
{
    if (opll->registers[OPLL_REG_TEST] & OPLL_TEST_HOLD_PHASE)
        return 0;
    uint32_t halves = 2 * frequency + (flags & FLAG_VIBRATO ? vibrato_offset(opll, frequency) : 0);
    return halves * multipliers[flags & FLAG_MULTIPLIER] << octave >> 2 << (32 - PHASE_BITS);
}

static unsigned key_scale_level(unsigned depth, unsigned frequency, unsigned octave)
{
    int level = key_scale_levels[frequency >> 5] - 16 * (7 - (int)octave);
    return depth && level > 0 ? (unsigned)level >> (3 - depth) : 0;
}

/* `patch` points at this operator's first byte. */
static void set_rates(OpllOperator *op, const uint8_t *patch, uint8_t control)
{
    const bool sustained = patch[PATCH_FLAGS] & FLAG_SUSTAINED;
    const uint8_t release = patch[PATCH_SUSTAIN_RELEASE] & 0x0F;
    const uint8_t rates[] = {
        /* A modulator's envelope stands still once the key is off. */
        [OPLL_RELEASE] = !op->heard                  ? 0
                         : control & CONTROL_SUSTAIN ? SUSTAINED_RELEASE_RATE
                         : sustained                 ? release
                                                     : PERCUSSIVE_RELEASE_RATE,
        [OPLL_DAMP] = DAMP_RATE,
        [OPLL_ATTACK] = patch[PATCH_ATTACK_DECAY] >> 4,
        [OPLL_DECAY] = patch[PATCH_ATTACK_DECAY] & 0x0F,
        [OPLL_SUSTAIN] = sustained ? 0 : release,
    };
    unsigned scale = (control & CONTROL_PITCH) >> (patch[PATCH_FLAGS] & FLAG_SCALE_RATE ? 0 : 2);
    for (unsigned i = 0; i < COUNT_OF(rates); i++) {
        unsigned rate = rates[i] ? 4 * rates[i] + scale : 0;
        op->rates[i] = rate < MAX_RATE ? rate : MAX_RATE;
    }
    op->sustain_level = patch[PATCH_SUSTAIN_RELEASE] >> 4;
}

/* Works out all that follows from a channel's registers and its patch. */
static void configure_channel(Opll *opll, unsigned index)
{
    OpllChannel *channel = &opll->channels[index];
    const uint8_t control = opll->registers[OPLL_REG_CONTROL + index];
    const unsigned frequency =
        opll->registers[OPLL_REG_FREQUENCY + index] | (control & CONTROL_FREQUENCY_HIGH) << 8;
    const unsigned octave = (control & CONTROL_PITCH) >> 1;
    const unsigned instrument = opll->registers[OPLL_REG_INSTRUMENT + index] >> 4;
    const unsigned volume = opll->registers[OPLL_REG_INSTRUMENT + index] & 0x0F;
    const bool drum = opll->rhythm && index >= OPLL_BASS_DRUM;
    const uint8_t *patch = drum ? opll->model->patches[OPLL_MELODY_PATCHES + index - OPLL_BASS_DRUM]
                           : instrument ? opll->model->patches[instrument]
                                        : opll->registers;

    const unsigned feedback = patch[PATCH_LEVELS + CARRIER] & FEEDBACK;
    channel->feedback = feedback ? 1 << feedback : 0;

    for (unsigned which = MODULATOR; which <= CARRIER; which++) {
        OpllOperator *op = which == CARRIER ? &channel->carrier : &channel->modulator;
        const uint8_t flags = patch[PATCH_FLAGS + which];
        op->heard = which == CARRIER || (drum && index != OPLL_BASS_DRUM);
        op->tremolo = flags & FLAG_TREMOLO;
        op->wave = opll->tables->waves[(patch[PATCH_LEVELS + CARRIER] & HALF_WAVE << which) != 0];
        op->step = phase_step(opll, flags, frequency, octave);
        if (opll->registers[OPLL_REG_TEST] & OPLL_TEST_HOLD_PHASE)
            op->phase = 0;

        /* Volumes have 3 dB steps, and a drum in a modulator's place has the instrument's bits for
         * one. The modulator's level has 0.75 dB steps. */
        unsigned level = which == CARRIER ? 8 * volume
                         : op->heard      ? 8 * instrument
                                          : 2 * (patch[PATCH_LEVELS] & MODULATOR_LEVEL);
        op->fixed_attenuation =
            level +
            key_scale_level(patch[PATCH_LEVELS + which] >> SCALE_LEVEL_SHIFT, frequency, octave);

        set_rates(op, patch + which, control);
        opll_set_key(op, control & CONTROL_KEY ||
                             (drum && opll->registers[OPLL_REG_RHYTHM] &
                                          drum_keys[index - OPLL_BASS_DRUM][which]));
        op->wake = opll->wake = opll->sample;
    }
}

static void configure_channels(Opll *opll)
{
    for (unsigned i = 0; i < opll->channel_count; i++)
        configure_channel(opll, i);
}

void opll_init(Opll *opll, Synth *synth, const Mixer *mixer, const OpllModel *model,
               const OpllTables *tables)
{
    *opll = (Opll){
        .channel_count = model->ym2413 ? OPLL_CHANNELS : OPLL_VRC7_CHANNELS,
        .noise = 1,
        .model = model,
        .tables = tables,
        .synth = synth,
        .gain = mixer->vrc7_gain,
    };
    for (unsigned i = 0; i < OPLL_CHANNELS; i++)
        opll->channels[i].modulator.envelope = opll->channels[i].carrier.envelope =
            OPLL_ENVELOPE_MAX;
    configure_channels(opll);
}

/* The tremolo is a triangle 4.875 dB deep at 3.7 Hz. The vibrato runs at 6.1 Hz. */
static void clock_lfos(Opll *opll)
{
    const uint8_t test = opll->registers[OPLL_REG_TEST];
    const bool held = test & OPLL_TEST_HOLD_LFO;

    unsigned phase = opll->tremolo_phase = held ? 0 : (opll->tremolo_phase + 1) % TREMOLO_STEPS;
    unsigned tremolo = (phase < TREMOLO_STEPS / 2 ? phase : TREMOLO_STEPS - phase) / 8;
    if (tremolo != opll->tremolo) {
        opll->tremolo = tremolo;
        for (unsigned i = 0; i < opll->channel_count; i++) {
            opll_update_level(opll, &opll->channels[i].modulator);
            opll_update_level(opll, &opll->channels[i].carrier);
        }
    }
    if (test & OPLL_TEST_FAST_LFO || opll->sample % VIBRATO_SAMPLES == 0) {
        opll->vibrato_phase = held ? 0 : (opll->vibrato_phase + 1) % VIBRATO_STEPS;
        configure_channels(opll);
    }
}

void opll_run(Opll *opll, uint64_t end)
{
    const uint64_t last = (end + OPLL_SAMPLE_CYCLES - 1) / OPLL_SAMPLE_CYCLES;
    const unsigned lfo_mask =
        opll->registers[OPLL_REG_TEST] & OPLL_TEST_FAST_LFO ? 0 : OPLL_MAX_SPAN - 1;
    while (opll->sample < last) {
        if (!(opll->sample & lfo_mask))
            clock_lfos(opll);
        if (opll->wake <= opll->sample)
            opll_clock_envelopes(opll);

        uint64_t until = (opll->sample | lfo_mask) + 1;
        until = opll->wake < until ? opll->wake : until;
        until = last < until ? last : until;
        opll_generate(opll, (unsigned)(until - opll->sample));
    }
}

static void write_register(Opll *opll, unsigned index, uint8_t value)
{
    /* The YM2413 decodes channels 9 to 15 as 0 to 6. */
    if (index >= OPLL_REG_FREQUENCY && index % 16 >= OPLL_CHANNELS && opll->model->ym2413)
        index -= OPLL_CHANNELS;
    if (opll->registers[index] == value)
        return;
    opll->registers[index] = value;

    if (index >= OPLL_REG_FREQUENCY) {
        if (index % 16 < opll->channel_count)
            configure_channel(opll, index % 16);
        return;
    }
    opll->rhythm = opll->model->ym2413 && opll->registers[OPLL_REG_RHYTHM] & RHYTHM_MODE;
    if (opll->registers[OPLL_REG_TEST] & OPLL_TEST_HOLD_LFO)
        opll->tremolo_phase = opll->tremolo = opll->vibrato_phase = 0;
    configure_channels(opll);
}

bool opll_write(Opll *opll, uint64_t cycle, uint16_t address, uint8_t value)
{
    if (address == OPLL_SELECT) {
        opll->selected = value;
    } else if (address == OPLL_DATA && opll->selected < OPLL_REGISTERS) {
        opll_run(opll, cycle);
        write_register(opll, opll->selected, value);
    }
    return address == OPLL_SELECT || address == OPLL_DATA;
}
