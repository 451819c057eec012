/* The SID's envelope generator, to the cycle: the rate counter with its delay bug, the divider that
 * bends decay and release, and the few cycles that a tick or a gate change takes to act. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { SID_ATTACK, SID_DECAY, SID_RELEASE } SidPhase;

/* Where the rate counter's latest tick has got to. */
typedef enum { SID_TICK_NONE, SID_TICK_RAISED, SID_TICK_DIVIDED, SID_TICK_AT_SUSTAIN } SidTick;

typedef struct {
    uint8_t attack_decay, sustain_release;
    bool gate;

    uint8_t level;
    uint8_t readback; /* ENV3: the level a cycle ago */
    bool frozen;      /* at zero, until the next attack */
    uint16_t rate_count;
    uint8_t divider_count, divider;

    SidPhase phase;      /* which way the level moves */
    SidPhase rate_phase; /* whose rate is selected */
    SidPhase next_phase;
    SidTick tick;
    uint8_t phase_in, step_in; /* cycles until `next_phase` begins and the level moves, or 0 */
} SidEnvelope;

void sid_envelope_init(SidEnvelope *envelope);
void sid_envelope_set_gate(SidEnvelope *envelope, bool gate);

/* Runs for `cycles` and writes what `dac` makes of each cycle's level, as sid_fill() would.
 * If the level never moved, it returns false and writes only the first SID_SLACK entries. */
bool sid_envelope_run(SidEnvelope *envelope, unsigned cycles, const int16_t *dac, int16_t *gains);
