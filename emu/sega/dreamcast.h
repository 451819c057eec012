/* The Dreamcast's sound board: an ARM7, the AICA, and the 8 MB of RAM that the Naomi gives them in
 * place of the console's 2 MB. The main CPU is absent, as DSF requires. */
#pragma once

#include "emu/sega/board.h"

enum { DREAMCAST_RAM_SIZE = 8 << 20 };

/* NULL if memory runs out. */
Machine *dreamcast_new(const BoardImage *image);
