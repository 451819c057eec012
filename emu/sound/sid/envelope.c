#include "emu/sound/sid/envelope.h"

#include "emu/sound/sid/fill.h"

enum {
    LEVEL_MAX = 0xFF,
    /* The rate counter is a 15-bit shift register that is only compared for equality. Given a
     * period that it has already passed, it goes all the way round: the delay bug. */
    RATE_COUNTER_STATES = 0x7FFF,
    GATE_DELAY = 2,
    ATTACK_STEP_DELAY = 2,
    DECAY_DELAY = 3,
};

/* Cycles between ticks, as measured through ENV3 on real chips. */
static const uint16_t rate_periods[16] = {
    9, 32, 63, 95, 149, 220, 267, 313, 392, 977, 1954, 3126, 3907, 11720, 19532, 31251,
};

void sid_envelope_init(SidEnvelope *envelope)
{
    *envelope = (SidEnvelope){.frozen = true, .divider = 1};
    envelope->phase = envelope->rate_phase = envelope->next_phase = SID_RELEASE;
}

static unsigned rate_period(const SidEnvelope *envelope)
{
    switch (envelope->rate_phase) {
    case SID_ATTACK: return rate_periods[envelope->attack_decay >> 4];
    case SID_DECAY: return rate_periods[envelope->attack_decay & 0xF];
    default: return rate_periods[envelope->sustain_release & 0xF];
    }
}

static bool sustaining(const SidEnvelope *envelope)
{
    return envelope->phase == SID_DECAY &&
           envelope->level == (envelope->sustain_release >> 4) * 0x11;
}

void sid_envelope_set_gate(SidEnvelope *envelope, bool gate)
{
    if (gate == envelope->gate)
        return;
    envelope->gate = gate;
    envelope->next_phase = gate ? SID_ATTACK : SID_RELEASE;
    envelope->phase_in = GATE_DELAY;

    /* A tick that is under way still moves the level: the old way if it is nearly through, and
     * otherwise the new way. */
    if (!gate) {
        envelope->phase_in += envelope->step_in != 0;
        envelope->phase_in -= envelope->phase == SID_DECAY;
    } else if (envelope->tick == SID_TICK_AT_SUSTAIN) {
        envelope->phase_in++;
    } else if (envelope->tick != SID_TICK_NONE) {
        bool slow = envelope->tick == SID_TICK_RAISED && envelope->divider > 1;
        envelope->step_in = slow ? 2 * ATTACK_STEP_DELAY : ATTACK_STEP_DELAY;
    }
}

static void approach_phase(SidEnvelope *envelope)
{
    if (--envelope->phase_in == 0) {
        envelope->phase = envelope->rate_phase = envelope->next_phase;
        envelope->frozen &= envelope->phase != SID_ATTACK;
    } else if (envelope->phase_in == 1 && envelope->next_phase == SID_ATTACK) {
        /* The gate reaches the rate selector a cycle before the direction does. */
        envelope->rate_phase = SID_DECAY;
    }
}

/* The level wraps: an attack from $FF freezes at 0, and a release from 0 starts at $FF. */
static void step(SidEnvelope *envelope)
{
    envelope->level += envelope->phase == SID_ATTACK ? 1 : -1;

    /* The divider changes on meeting these levels, from either side. */
    switch (envelope->level) {
    case LEVEL_MAX:
        envelope->divider = 1;
        if (envelope->phase == SID_ATTACK && envelope->gate) {
            envelope->next_phase = SID_DECAY;
            envelope->phase_in = DECAY_DELAY;
        }
        break;
    case 0x5D: envelope->divider = 2; break;
    case 0x36: envelope->divider = 4; break;
    case 0x1A: envelope->divider = 8; break;
    case 0x0E: envelope->divider = 16; break;
    case 0x06: envelope->divider = 30; break;
    case 0x00:
        envelope->divider = 1;
        envelope->frozen = true;
        break;
    default: break;
    }
}

static void pass_tick_on(SidEnvelope *envelope)
{
    SidTick tick = envelope->tick;
    envelope->tick = SID_TICK_NONE;

    if (tick == SID_TICK_RAISED) {
        envelope->rate_count = 0;
        if (envelope->phase == SID_ATTACK) {
            envelope->divider_count = 0;
            envelope->step_in = ATTACK_STEP_DELAY;
        } else if (!envelope->frozen && ++envelope->divider_count == envelope->divider) {
            envelope->tick = envelope->divider == 1 ? SID_TICK_AT_SUSTAIN : SID_TICK_DIVIDED;
        }
    } else if (tick == SID_TICK_DIVIDED) {
        envelope->tick = SID_TICK_AT_SUSTAIN;
    } else {
        envelope->divider_count = 0;
        if (envelope->phase != SID_ATTACK && !sustaining(envelope))
            envelope->step_in = 1;
    }
}

static void clock_once(SidEnvelope *envelope)
{
    envelope->readback = envelope->level;
    if (envelope->phase_in)
        approach_phase(envelope);
    if (envelope->step_in && --envelope->step_in == 0 && !envelope->frozen)
        step(envelope);
    if (envelope->tick != SID_TICK_NONE)
        pass_tick_on(envelope);

    if (envelope->rate_count == rate_period(envelope) - 1)
        envelope->tick = SID_TICK_RAISED;
    else if (++envelope->rate_count == RATE_COUNTER_STATES)
        envelope->rate_count = 0;
}

/* Passes as many of `cycles` as cannot change the level or leave a tick under way. */
static unsigned coast(SidEnvelope *envelope, unsigned cycles)
{
    unsigned period = rate_period(envelope), count = envelope->rate_count;
    unsigned until_tick = period - 1 - count + (count < period ? 0 : RATE_COUNTER_STATES);
    unsigned passed = cycles < until_tick ? cycles : until_tick;
    count += passed;
    envelope->rate_count = count < RATE_COUNTER_STATES ? count : count - RATE_COUNTER_STATES;

    /* At rest, whole periods only turn the divider. */
    if (cycles - passed >= period && envelope->divider_count < envelope->divider &&
        (envelope->frozen ? envelope->phase != SID_ATTACK : sustaining(envelope))) {
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no period is zero */
        unsigned ticks = (cycles - passed) / period;
        passed += ticks * period;
        if (!envelope->frozen)
            envelope->divider_count = (envelope->divider_count + ticks) % envelope->divider;
    }
    if (passed)
        envelope->readback = envelope->level;
    return passed;
}

bool sid_envelope_run(SidEnvelope *envelope, unsigned cycles, const int16_t *dac, int16_t *gains)
{
    unsigned filled = 0;
    bool moved = false;
    for (unsigned now = 0; now < cycles; now++) {
        if (!(envelope->phase_in | envelope->step_in | envelope->tick)) {
            now += coast(envelope, cycles - now);
            if (now == cycles)
                break;
        }
        clock_once(envelope);
        if (envelope->level != envelope->readback) {
            sid_fill(gains + filled, now - filled, dac[envelope->readback]);
            filled = now;
            moved = true;
        }
    }
    sid_fill(gains + filled, moved ? cycles - filled : 1, dac[envelope->level]);
    return moved;
}
