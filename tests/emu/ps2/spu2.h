/* Where a test module finds the SPU2 and its two DMA channels. */
#pragma once

#include "emu/sound/spu2/registers.h"

#define SPU2(core, offset) (0xBF900000 + (core)*SPU2_CORE_STRIDE + (offset))
#define DMA(core) ((core) ? 0xBF801500 : 0xBF8010C0)

enum { TO_SPU2 = 0x01000201 }; /* starts a channel */
