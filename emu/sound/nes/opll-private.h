/* What the OPLL's registers, envelope generator and operators know of one another. */
#pragma once

#include "emu/sound/nes/opll.h"

enum {
    OPLL_REG_RHYTHM = 0x0E,
    OPLL_REG_TEST = 0x0F,
    OPLL_REG_FREQUENCY = 0x10,
    OPLL_REG_CONTROL = 0x20,
    OPLL_REG_INSTRUMENT = 0x30,

    OPLL_TEST_FULL_VOLUME = 0x01,
    OPLL_TEST_HOLD_LFO = 0x02,
    OPLL_TEST_HOLD_PHASE = 0x04,
    OPLL_TEST_FAST_LFO = 0x08,

    /* In rhythm mode. The other drums are each a single operator: modulator, then carrier. */
    OPLL_BASS_DRUM = 6,
    OPLL_HI_HAT_AND_SNARE = 7,
    OPLL_TOM_AND_CYMBAL = 8,

    OPLL_ENVELOPE_MAX = 127,
    OPLL_ENVELOPE_ENDED = 124,
    OPLL_PHASE_SHIFT = 22, /* from a phase to a position in the wave */
    OPLL_MAX_SPAN = 64,    /* samples between two steps of the tremolo */
};

/* Works out an operator's level after a change to its envelope, its settings or the tremolo. */
void opll_update_level(const Opll *opll, OpllOperator *op);

void opll_set_key(OpllOperator *op, bool key);

/* Clocks the envelopes that are due at this sample, and sets `wake`. */
void opll_clock_envelopes(Opll *opll);

/* Makes up to OPLL_MAX_SPAN samples, during which only the phases move. */
void opll_generate(Opll *opll, unsigned count);
