/* The Saturn's sound board: a 68000 at 11.2896 MHz, 512 KB of RAM and the SCSP. The rest of the
 * console is absent, as SSF requires. */
#pragma once

#include "emu/sega/board.h"

enum { SATURN_RAM_SIZE = 512 << 10 };

/* NULL if memory runs out. */
Machine *saturn_new(const BoardImage *image);
