/* What the two consoles' sound boards share: a CPU and a Yamaha chip on one RAM, run a block at a
 * time, with the CPU going from one timer event to the next and skipping its polling loops. */
#pragma once

#include "emu/machine.h"
#include "emu/sega/poll.h"
#include "emu/sound/yamaha/chip.h"

/* Bytes to lay over zeroed RAM. */
typedef struct {
    uint32_t address, size;
    const uint8_t *bytes;
} BoardSection;

/* The sections in order, each within the board's RAM. */
typedef struct {
    const BoardSection *sections;
    size_t section_count;
} BoardImage;

typedef struct Board Board;

typedef struct {
    unsigned cycles_log2; /* the CPU's cycles in a sample */
    void (*update_interrupts)(Board *board);
    void (*run)(Board *board, int64_t until);
    bool (*run_lap)(Board *board, int64_t until);
    void (*yield)(Board *board); /* ends either after the present instruction */
} BoardCpu;

/* The board's part of the state: frames that are made and not yet asked for. */
typedef struct {
    int16_t frames[2 * YAMAHA_BLOCK];
    uint32_t count;
} BoardBacklog;

/* The first member of a console's struct, which is one zeroed allocation. */
struct Board {
    Machine machine;
    const BoardCpu *cpu;
    int64_t *cycles;
    Yamaha *chip;
    BoardBacklog *backlog;

    /* When to look for polling loops. Skipping is exact, so none of this is state. */
    bool skips_polling;
    bool watching;
    bool was_polling;                   /* as the last block ended */
    int64_t lap_limit, credit, skipped; /* cycles */
    unsigned failures;
    Poll poll;

    YamahaWork work;
};

/* A console's CPU, and where in its state block the board's parts lie. */
typedef struct {
    const BoardCpu *cpu;
    void *state;
    size_t state_size;
    int64_t *cycles;
    Yamaha *chip;
    BoardBacklog *backlog;
} BoardWiring;

/* The chip has been initialised. */
void board_init(Board *board, const BoardWiring *wiring, const BoardImage *image);

/* The CPU sends RAM accesses to the bus only while a lap is being watched. See poll_note(). */
static inline uint8_t *board_watched_ram(Board *board, uint32_t address, unsigned size,
                                         bool is_write, int step)
{
    if (!poll_note(&board->poll, &board->chip->ram, address, size, is_write, step))
        board->cpu->yield(board);
    return board->chip->ram.bytes + address;
}

/* The CPU has touched a register in a way that no polling loop does. */
static inline void board_spoil_lap(Board *board)
{
    board->poll.spoiled = true;
    if (board->watching)
        board->cpu->yield(board);
}

static inline int64_t board_now(const Board *board)
{
    return *board->cycles >> board->cpu->cycles_log2;
}
