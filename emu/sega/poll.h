/* Proves that a lap of a driver's polling loop would repeat unchanged, so that laps can be skipped.
 *
 * A lap runs from one state of the CPU's registers back to the same, while every access to data is
 * noted here. It repeats if it wrote no chip register, read none that changes by itself, and left
 * RAM as it found it. Sega's Saturn drivers also count their laps, so a word may differ if one
 * instruction steps it by a constant and nothing else touches it: that instruction's only other
 * result is its flags, which stay the same until the counter nears zero or a change of sign. */
#pragma once

#include "emu/sound/yamaha/block.h"

enum { POLL_MAX_ACCESSES = 512 };

typedef struct {
    uint32_t address;
    uint32_t before; /* for a write, the bytes as they lay in memory */
    uint8_t size;
    int8_t step;
    bool is_write;
} PollAccess;

typedef struct {
    PollAccess accesses[POLL_MAX_ACCESSES];
    size_t count;
    bool spoiled;
    uint32_t code[2]; /* where the lap's instructions lie, from and to, if it may have counters */
} Poll;

static inline void poll_begin(Poll *poll)
{
    poll->count = 0;
    poll->spoiled = false;
}

/* Notes an access to RAM before it happens. A `step` marks the read and the write by which a
 * counter is stepped. False once the lap cannot be proved. */
static inline bool poll_note(Poll *poll, const SoundRam *ram, uint32_t address, unsigned size,
                             bool is_write, int step)
{
    poll->spoiled |= poll->count == POLL_MAX_ACCESSES;
    if (!poll->spoiled && (is_write || !step))
        poll->accesses[poll->count++] =
            (PollAccess){address, load_le32(ram->bytes + address), size, (int8_t)step, is_write};
    return !poll->spoiled;
}

/* After a lap has closed, gives RAM the effect of up to `laps` more, and returns how many. */
int64_t poll_repeat(const Poll *poll, const SoundRam *ram, int64_t laps);
