/* A machine that plays Sidplayer scores: a sequencer and a SID for each, and no CPU. */
#pragma once

#include "emu/c64/audio.h"
#include "emu/c64/sidplayer/sequencer.h"
#include "emu/machine.h"

enum { SIDPLAYER_MAX_SCORES = 2 };

typedef struct {
    C64Hardware hardware; /* with a SID for each score */
    Score scores[SIDPLAYER_MAX_SCORES];
} SidplayerTune;

Machine *sidplayer_create(const SidplayerTune *tune);

/* Seconds until the last voice halts, by reading through the scores. Negative if they repeat for
 * ever or last for more than an hour's worth of ordinary jiffies. */
double sidplayer_length(const SidplayerTune *tune);
