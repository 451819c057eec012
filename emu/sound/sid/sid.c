#include "emu/sound/sid/sid.h"

enum {
    HISTORY = SID_DECIMATOR_TAPS - SID_CYCLES_PER_STEP,
    CUTOFF_LOW_BITS = 3,
    UNCONNECTED_POT = 0xFF,
};

/* Cycles for which the data bus keeps its charge, as measured on real chips. */
static const uint32_t bus_retention[SID_MODELS] = {[SID_6581] = 0x1D00, [SID_8580] = 0xA2000};

void sid_init(Sid *sid, SidTables *tables, uint32_t clock)
{
    memset(sid, 0, sizeof *sid);
    sid->tables = tables;
    for (unsigned voice = 0; voice < SID_VOICES; voice++) {
        sid_oscillator_init(&sid->oscillators[voice]);
        sid_envelope_init(&sid->envelopes[voice]);
    }
    sid_filter_init(&sid->filter, clock);
    sid_filter_set_cutoff(&sid->filter, tables, 0);
    sid_filter_set_routing(&sid->filter, tables, 0);
    sid_mixer_set(&sid->mixer, tables, 0, 0);
}

/* Each voice is synchronised and ring modulated by the one before it. */
static unsigned source_of(unsigned voice)
{
    return voice ? voice - 1 : SID_VOICES - 1;
}

static bool top_bit(const Sid *sid, unsigned voice)
{
    return sid->oscillators[voice].phase & SID_PHASE_TOP_BIT;
}

/* How many of `cycles` can pass before a voice that another one listens to changes its top bit. */
static unsigned independent_cycles(const Sid *sid, unsigned cycles)
{
    for (unsigned voice = 0; voice < SID_VOICES; voice++) {
        if (sid->oscillators[voice].control & (SID_SYNC | SID_RING)) {
            unsigned limit = sid_oscillator_until_flip(&sid->oscillators[source_of(voice)]);
            cycles = limit < cycles ? limit : cycles;
        }
    }
    return cycles;
}

/* Runs the oscillators. `levels` has a buffer for each voice that is heard, and else NULL. */
static void run_oscillators(Sid *sid, unsigned cycles, int16_t *const *levels)
{
    for (unsigned done = 0, run; done < cycles; done += run) {
        run = independent_cycles(sid, cycles - done);
        bool was_high[SID_VOICES], rose[SID_VOICES], synced[SID_VOICES];
        for (unsigned voice = 0; voice < SID_VOICES; voice++)
            was_high[voice] = top_bit(sid, voice);
        for (unsigned voice = 0; voice < SID_VOICES; voice++) {
            sid_oscillator_run(&sid->oscillators[voice], sid->tables, run,
                               was_high[source_of(voice)],
                               levels[voice] ? levels[voice] + done : NULL);
            rose[voice] = top_bit(sid, voice) && !was_high[voice];
        }

        /* A source that is itself reset in this cycle never shows its rise. */
        for (unsigned voice = 0; voice < SID_VOICES; voice++)
            synced[voice] = sid->oscillators[voice].control & SID_SYNC && rose[source_of(voice)];
        for (unsigned voice = 0; voice < SID_VOICES; voice++)
            if (synced[voice] && !synced[source_of(voice)])
                sid->oscillators[voice].phase = 0;
    }
}

/* The voices that are heard through one bus. */
typedef struct {
    unsigned count;
    struct {
        const int16_t *levels, *gains;
        size_t gain_mask; /* 0 keeps to the first gains, for an envelope that stands still */
    } voices[SID_VOICES];
} Feed;

static ALWAYS_INLINE void add_voices(int16_t *restrict bus, const Feed *feed, unsigned count,
                                     unsigned cycles)
{
    for (size_t i = 0; i < cycles; i += SID_SLACK) {
        SidLanes first = {0}, second = {0};
        for (unsigned voice = 0; voice < count; voice++) {
            const SidLanes *levels = (const SidLanes *)(feed->voices[voice].levels + i);
            const SidLanes *gains =
                (const SidLanes *)(feed->voices[voice].gains + (i & feed->voices[voice].gain_mask));
            first += sid_multiply_high(levels[0], gains[0]);
            second += sid_multiply_high(levels[1], gains[1]);
        }
        ((SidLanes *)(bus + i))[0] = first;
        ((SidLanes *)(bus + i))[1] = second;
    }
}

static void fill_bus(int16_t *bus, const Feed *feed, unsigned cycles)
{
    switch (feed->count) {
    case 0: sid_fill(bus, cycles, 0); break;
    case 1: add_voices(bus, feed, 1, cycles); break;
    case 2: add_voices(bus, feed, 2, cycles); break;
    default: add_voices(bus, feed, SID_VOICES, cycles); break;
    }
    sid_fill(bus + cycles, 1, 0); /* so that the state never holds what the stack happened to */
}

static void run_voices(Sid *sid, uint64_t until)
{
    if (until <= sid->cycle)
        return;
    unsigned room = SID_MAX_CYCLES + SID_CYCLES_PER_STEP - 1 - sid->cycles_held;
    unsigned cycles = until - sid->cycle < room ? until - sid->cycle : room;
    sid->cycle = until;

    int16_t levels[SID_VOICES][SID_BUS_SIZE], gains[SID_VOICES][SID_BUS_SIZE];
    int16_t *heard[SID_VOICES] = {NULL};
    Feed to_filter, to_mixer;
    to_filter.count = to_mixer.count = 0;
    const uint8_t routing = sid->registers[SID_RESONANCE_ROUTING];
    const unsigned direct = sid_mixer_direct_voices(routing, sid->registers[SID_MODE_VOLUME]);
    for (unsigned voice = 0; voice < SID_VOICES; voice++) {
        SidEnvelope *envelope = &sid->envelopes[voice];
        bool moved = sid_envelope_run(envelope, cycles, sid->tables->gain, gains[voice]);
        if ((moved || envelope->level) && (routing | direct) >> voice & 1) {
            Feed *feed = direct >> voice & 1 ? &to_mixer : &to_filter;
            feed->voices[feed->count].levels = heard[voice] = levels[voice];
            feed->voices[feed->count].gains = gains[voice];
            feed->voices[feed->count++].gain_mask = moved ? SIZE_MAX : 0;
        }
    }
    run_oscillators(sid, cycles, heard);
    fill_bus(sid->filter_bus + HISTORY + sid->cycles_held, &to_filter, cycles);
    fill_bus(sid->direct_bus + HISTORY + sid->cycles_held, &to_mixer, cycles);
    sid->cycles_held += cycles;
}

/* Takes every whole step that the voices have reached. */
static void run_analog(Sid *sid)
{
    const size_t first = sid->steps_done, steps = sid->cycles_held / SID_CYCLES_PER_STEP - first;
    if (steps == 0)
        return;

    float routed[SID_MAX_STEPS + SID_DECIMATOR_BATCH], direct[SID_MAX_STEPS + SID_DECIMATOR_BATCH];
    float *out = sid->steps + first;
    const float scale = sid->tables->volts_per_unit;
    SidFilterOutputs outputs, *filtered = sid_filter_at_rest(&sid->filter) ? NULL : &outputs;
    if (filtered) {
        sid_decimate(sid->filter_bus + first * SID_CYCLES_PER_STEP, scale, routed, steps,
                     sid->tables->avx2);
        sid_filter_run(&sid->filter, sid->tables, routed, filtered, steps);
    }
    sid_decimate(sid->direct_bus + first * SID_CYCLES_PER_STEP, scale, direct, steps,
                 sid->tables->avx2);
    sid_mixer_run(&sid->mixer, sid->tables, direct, filtered, out, steps);

    if (sid->old_share > 0) {
        float old;
        sid_mixer_run(&sid->old_mixer, sid->tables, direct, filtered, &old, 1);
        out[0] += (old - out[0]) * sid->old_share;
        sid->old_share = 0;
    }
    sid->steps_done += steps;
}

size_t sid_drain(Sid *sid, uint64_t cycle)
{
    run_voices(sid, cycle);
    run_analog(sid);

    size_t steps = sid->steps_done, used = steps * SID_CYCLES_PER_STEP;
    memmove(sid->filter_bus, sid->filter_bus + used, SID_DECIMATOR_TAPS * sizeof(int16_t));
    memmove(sid->direct_bus, sid->direct_bus + used, SID_DECIMATOR_TAPS * sizeof(int16_t));
    sid->cycles_held -= used;
    sid->steps_done = 0;
    return steps;
}

static void write_voice(Sid *sid, unsigned voice, unsigned which)
{
    const uint8_t *registers = sid->registers + voice * SID_VOICE_REGISTERS;
    SidOscillator *oscillator = &sid->oscillators[voice];
    SidEnvelope *envelope = &sid->envelopes[voice];

    oscillator->frequency = load_le16(registers + SID_FREQUENCY_LOW);
    oscillator->pulse_width = load_le16(registers + SID_PULSE_WIDTH_LOW) & SID_WAVE_MAX;
    envelope->attack_decay = registers[SID_ATTACK_DECAY];
    envelope->sustain_release = registers[SID_SUSTAIN_RELEASE];
    if (which == SID_CONTROL) {
        sid_oscillator_set_control(oscillator, sid->tables->model, registers[SID_CONTROL]);
        sid_envelope_set_gate(envelope, registers[SID_CONTROL] & SID_GATE);
    }
}

static void write_analog(Sid *sid, unsigned address)
{
    const uint8_t *registers = sid->registers;
    run_analog(sid);

    if (address == SID_CUTOFF_LOW || address == SID_CUTOFF_HIGH) {
        unsigned low = registers[SID_CUTOFF_LOW] % (1 << CUTOFF_LOW_BITS);
        sid_filter_set_cutoff(&sid->filter, sid->tables,
                              registers[SID_CUTOFF_HIGH] << CUTOFF_LOW_BITS | low);
        return;
    }
    if (address == SID_RESONANCE_ROUTING)
        sid_filter_set_routing(&sid->filter, sid->tables, registers[address]);
    if (sid->old_share == 0) {
        sid->old_mixer = sid->mixer;
        sid->old_share = (float)(sid->cycles_held % SID_CYCLES_PER_STEP) / SID_CYCLES_PER_STEP;
    }
    sid_mixer_set(&sid->mixer, sid->tables, registers[SID_RESONANCE_ROUTING],
                  registers[SID_MODE_VOLUME]);
}

static void drive_bus(Sid *sid, uint64_t cycle, uint8_t value)
{
    sid->bus_value = value;
    sid->bus_fades_at = cycle + bus_retention[sid->tables->model];
}

void sid_write(Sid *sid, uint64_t cycle, unsigned address, uint8_t value)
{
    address %= SID_REGISTERS;
    drive_bus(sid, cycle, value);
    if (address > SID_MODE_VOLUME || value == sid->registers[address])
        return;

    run_voices(sid, cycle);
    sid->registers[address] = value;
    if (address < SID_CUTOFF_LOW)
        write_voice(sid, address / SID_VOICE_REGISTERS, address % SID_VOICE_REGISTERS);
    else
        write_analog(sid, address);
}

uint8_t sid_read(Sid *sid, uint64_t cycle, unsigned address)
{
    enum { VOICE_3 = SID_VOICES - 1 };
    uint8_t value;
    switch (address % SID_REGISTERS) {
    case SID_POT_X:
    case SID_POT_Y: value = UNCONNECTED_POT; break;
    case SID_OSC3:
        run_voices(sid, cycle);
        value = sid_oscillator_read(&sid->oscillators[VOICE_3], sid->tables,
                                    top_bit(sid, source_of(VOICE_3)));
        break;
    case SID_ENV3:
        run_voices(sid, cycle);
        value = sid->envelopes[VOICE_3].readback;
        break;
    default: return cycle < sid->bus_fades_at ? sid->bus_value : 0;
    }
    drive_bus(sid, cycle, value);
    return value;
}
