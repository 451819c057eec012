#include "emu/sound/sid/oscillator.h"

#include <limits.h>

#include "emu/sound/sid/fill.h"

enum {
    PHASE_MASK = 0xFFFFFF,
    PHASE_AT_POWER_ON = 0x555555, /* all cells high, and every other one is stored inverted */
    PHASE_TO_WAVE = 12,
    WAVE_TOP_BIT = SID_PHASE_TOP_BIT >> PHASE_TO_WAVE,

    NOISE_MASK = 0x7FFFFF,
    NOISE_CLOCK_BIT = 1 << 19,
    NOISE_SHIFT_DELAY = 2, /* cycles from that bit's rise */

    RAMPS = SID_TRIANGLE | SID_SAWTOOTH,
};

/* The noise register's bits that feed the DAC, from its top bit down. */
static const uint8_t noise_taps[] = {20, 18, 14, 11, 9, 5, 2, 0};

/* Cycles for which undriven cells keep their charge. It varies by chip and with warmth. */
static const struct {
    uint32_t noise, first_output_bit, next_output_bit;
} retention[SID_MODELS] = {
    [SID_6581] = {60000, 55000, 1500},
    [SID_8580] = {2500000, 800000, 50000},
};

void sid_oscillator_init(SidOscillator *oscillator)
{
    /* The end of the reset pulse shifts one zero into a register of ones. */
    *oscillator = (SidOscillator){
        .phase = PHASE_AT_POWER_ON, .last_phase = PHASE_AT_POWER_ON, .noise = NOISE_MASK - 1};
}

static unsigned noise_bits(uint32_t noise)
{
    unsigned bits = 0;
    for (unsigned i = 0; i < COUNT_OF(noise_taps); i++)
        bits |= (noise >> noise_taps[i] & 1) * (WAVE_TOP_BIT >> i);
    return bits;
}

/* The output lines are wired straight to the register's cells, so a low line clears its cell. */
static void write_back_noise(SidOscillator *oscillator, unsigned output)
{
    for (unsigned i = 0; i < COUNT_OF(noise_taps); i++)
        if (!(output & WAVE_TOP_BIT >> i))
            oscillator->noise &= ~(1U << noise_taps[i]);
}

static uint32_t shift_noise(uint32_t noise, bool test)
{
    return (noise << 1 | (((noise >> 22 | test) ^ noise >> 17) & 1)) & NOISE_MASK;
}

/* Whether the output still reaches the noise register as the test bit is released. By samplings of
 * real chips, a ramp must be mixed with the noise before and after: the same one on the 6581. On
 * the 8580, both ramps before are enough. */
static bool keeps_writing_back(SidModel model, uint8_t before, uint8_t after)
{
    if (!(before & after & SID_NOISE))
        return false;
    if (model == SID_6581)
        return before & after & RAMPS;
    return (before & RAMPS && after & RAMPS) || (before & RAMPS) == RAMPS;
}

void sid_oscillator_set_control(SidOscillator *oscillator, SidModel model, uint8_t control)
{
    uint8_t before = oscillator->control;
    oscillator->control = control;

    if (before & SID_WAVEFORMS && !(control & SID_WAVEFORMS))
        oscillator->output_fades_in = retention[model].first_output_bit;

    /* The test bit holds the noise register half way through a shift, which its release ends. */
    if (control & ~before & SID_TEST) {
        oscillator->phase = oscillator->last_phase = 0;
        oscillator->shift_in = 0;
        oscillator->noise_fades_in = retention[model].noise;
    } else if (before & ~control & SID_TEST) {
        if (keeps_writing_back(model, before, control))
            write_back_noise(oscillator, oscillator->output);
        oscillator->noise = shift_noise(oscillator->noise, true);
    }
}

static uint32_t speed(const SidOscillator *oscillator)
{
    return oscillator->control & SID_TEST ? 0 : oscillator->frequency;
}

static unsigned until_phase_gains(const SidOscillator *oscillator, uint32_t distance)
{
    uint32_t step = speed(oscillator);
    return step ? (distance + step - 1) / step : UINT_MAX / 2;
}

unsigned sid_oscillator_until_flip(const SidOscillator *oscillator)
{
    return until_phase_gains(oscillator, SID_PHASE_TOP_BIT - oscillator->phase % SID_PHASE_TOP_BIT);
}

static unsigned until_noise_shifts(const SidOscillator *oscillator)
{
    if (oscillator->shift_in)
        return oscillator->shift_in;
    uint32_t since_rise = (oscillator->phase + NOISE_CLOCK_BIT) % (2 * NOISE_CLOCK_BIT);
    return until_phase_gains(oscillator, 2 * NOISE_CLOCK_BIT - since_rise) + NOISE_SHIFT_DELAY;
}

/* How often the noise clock rises in the next `cycles`. */
static unsigned noise_clocks(const SidOscillator *oscillator, unsigned cycles)
{
    uint32_t since_rise = (oscillator->phase + NOISE_CLOCK_BIT) % (2 * NOISE_CLOCK_BIT);
    return (since_rise + cycles * oscillator->frequency) / (2 * NOISE_CLOCK_BIT);
}

/* Moves the accumulator and the noise register on by at least one cycle. */
static void advance(SidOscillator *oscillator, unsigned cycles)
{
    if (oscillator->control & SID_TEST) {
        if (oscillator->noise_fades_in > cycles)
            oscillator->noise_fades_in -= cycles;
        else
            oscillator->noise = NOISE_MASK, oscillator->noise_fades_in = 0;
        return;
    }

    unsigned shifts = noise_clocks(oscillator, cycles > 1 ? cycles - NOISE_SHIFT_DELAY : 0);
    unsigned until_last = noise_clocks(oscillator, cycles - 1);
    unsigned waiting = oscillator->shift_in;
    oscillator->shift_in = noise_clocks(oscillator, cycles) > until_last ? NOISE_SHIFT_DELAY
                           : until_last > shifts || waiting > cycles     ? 1
                                                                         : 0;
    for (shifts += waiting && waiting <= cycles; shifts; shifts--)
        oscillator->noise = shift_noise(oscillator->noise, false);

    oscillator->phase = (oscillator->phase + cycles * oscillator->frequency) & PHASE_MASK;
    oscillator->last_phase = (oscillator->phase - oscillator->frequency) & PHASE_MASK;
}

/* Ring modulation turns the triangle over while the modulator's top bit is low. */
static uint32_t ring_inversion(uint8_t control, bool modulator)
{
    return (control & (SID_RING | SID_SAWTOOTH)) == SID_RING && !modulator ? SID_PHASE_TOP_BIT : 0;
}

/* The phase from which the output is not held low. The comparator is a cycle behind. */
static uint32_t pulse_edge(const SidOscillator *oscillator)
{
    bool compares = (oscillator->control & (SID_PULSE | SID_TEST)) == SID_PULSE;
    return compares ? (uint32_t)oscillator->pulse_width << PHASE_TO_WAVE : 0;
}

static unsigned output_bits(const SidOscillator *oscillator, const SidWave *wave, uint32_t phase)
{
    if (oscillator->last_phase < pulse_edge(oscillator))
        return 0;
    unsigned bits = wave->bits[phase >> PHASE_TO_WAVE];
    return oscillator->control & SID_NOISE ? bits & noise_bits(oscillator->noise) : bits;
}

static void fill_pulse(const SidOscillator *oscillator, const SidTables *tables, unsigned cycles,
                       int16_t *levels)
{
    const uint32_t edge = pulse_edge(oscillator), step = speed(oscillator);
    uint32_t phase = oscillator->phase;
    for (unsigned done = 0; done < cycles;) {
        bool high = phase >= edge;
        uint32_t distance = (high ? PHASE_MASK + 1 : edge) - phase;
        unsigned run = cycles - done;
        if (run * step > distance)
            run = (distance + step - 1) / step;
        sid_fill(levels + done, run, tables->level[high ? SID_WAVE_MAX : 0]);
        phase = (phase + run * step) & PHASE_MASK;
        done += run;
    }
}

/* Keeps the phase in the top of a word, where it wraps by itself. */
static void fill_ramp(const SidOscillator *oscillator, const SidTables *tables, const SidWave *wave,
                      uint32_t inversion, unsigned cycles, int16_t *restrict levels)
{
    enum { SPARE = 8, UNROLL = sizeof(SidLanes) / sizeof *levels };
    const uint32_t edge = pulse_edge(oscillator) << SPARE, step = speed(oscillator) << SPARE;
    uint32_t last = oscillator->phase << SPARE, phase = (oscillator->phase ^ inversion) << SPARE;

    if (edge == 0) {
        for (size_t i = 0; i < cycles; i += UNROLL) {
            SidLanes lanes = {0};
            for (size_t j = 0; j < UNROLL; j++)
                lanes[j] = (uint16_t)wave->level[(phase += step) >> (SPARE + PHASE_TO_WAVE)];
            *(SidLanes *)(levels + i) = lanes;
        }
        return;
    }
    const int16_t low = tables->level[0];
    for (size_t i = 0; i < cycles; i++, last += step) {
        int16_t level = wave->level[(phase += step) >> (SPARE + PHASE_TO_WAVE)];
        levels[i] = last >= edge ? level : low;
    }
}

/* With no waveform the DAC's inputs float, and leak away one after another. */
static unsigned run_floating(SidOscillator *oscillator, const SidTables *tables, unsigned cycles,
                             int16_t *levels)
{
    if (oscillator->output && cycles > oscillator->output_fades_in)
        cycles = oscillator->output_fades_in;
    if (levels)
        sid_fill(levels, cycles, tables->level[oscillator->output]);
    advance(oscillator, cycles);

    if (oscillator->output && (oscillator->output_fades_in -= cycles) == 0) {
        oscillator->output &= oscillator->output >> 1;
        oscillator->output_fades_in = retention[tables->model].next_output_bit;
    }
    return cycles;
}

/* On the 6581 the accumulator's top bit is not buffered from the sawtooth's top output line. */
static bool exposes_top_bit(uint8_t control, SidModel model)
{
    return model == SID_6581 && control & SID_SAWTOOTH && (control & SID_WAVEFORMS) != SID_SAWTOOTH;
}

/* Runs up to the next cycle in which the output changes the noise register or the accumulator, or
 * the noise changes the output. Returns how many cycles that was. */
static unsigned run_driven(SidOscillator *oscillator, SidTables *tables, unsigned cycles,
                           uint32_t inversion, int16_t *levels)
{
    const uint8_t control = oscillator->control;
    const SidWave *wave = sid_tables_wave(tables, control);
    const bool mixes_noise = control & SID_NOISE && (control & SID_WAVEFORMS) != SID_NOISE;
    const bool writes_back = mixes_noise && !(control & SID_TEST);

    unsigned limit = cycles;
    if (writes_back && noise_bits(oscillator->noise))
        limit = 1;
    else if (control & SID_NOISE && (levels || writes_back))
        limit = until_noise_shifts(oscillator);
    cycles = limit < cycles ? limit : cycles;
    if (exposes_top_bit(control, tables->model)) {
        limit = oscillator->phase & SID_PHASE_TOP_BIT ? 1 : sid_oscillator_until_flip(oscillator);
        cycles = limit < cycles ? limit : cycles;
    }

    if (levels && control & SID_NOISE) {
        unsigned bits = output_bits(oscillator, wave, oscillator->phase ^ inversion);
        sid_fill(levels, cycles, tables->level[bits]);
    } else if (levels && control & RAMPS) {
        fill_ramp(oscillator, tables, wave, inversion, cycles, levels);
    } else if (levels) {
        fill_pulse(oscillator, tables, cycles, levels);
    }

    advance(oscillator, cycles);
    oscillator->output = output_bits(oscillator, wave, oscillator->phase ^ inversion);
    if (levels)
        levels[cycles - 1] = tables->level[oscillator->output];
    if (writes_back && oscillator->shift_in != 1)
        write_back_noise(oscillator, oscillator->output);
    if (exposes_top_bit(control, tables->model) && !(oscillator->output & WAVE_TOP_BIT))
        oscillator->phase &= ~SID_PHASE_TOP_BIT;
    return cycles;
}

void sid_oscillator_run(SidOscillator *oscillator, SidTables *tables, unsigned cycles,
                        bool modulator, int16_t *levels)
{
    const uint32_t inversion = ring_inversion(oscillator->control, modulator);
    for (unsigned done = 0; done < cycles;) {
        int16_t *to = levels ? levels + done : NULL;
        done += oscillator->control & SID_WAVEFORMS
                    ? run_driven(oscillator, tables, cycles - done, inversion, to)
                    : run_floating(oscillator, tables, cycles - done, to);
    }
}

uint8_t sid_oscillator_read(const SidOscillator *oscillator, SidTables *tables, bool modulator)
{
    const uint8_t control = oscillator->control;
    if (!(control & RAMPS) || exposes_top_bit(control, tables->model))
        return oscillator->output >> 4;

    /* The 8580 latches its ramps half a cycle later, which OSC3 shows as a whole one. */
    uint32_t phase = tables->model == SID_8580 ? oscillator->last_phase : oscillator->phase;
    phase ^= ring_inversion(control, modulator);
    return output_bits(oscillator, sid_tables_wave(tables, control), phase) >> 4;
}
