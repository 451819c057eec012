#include "emu/sega/board.h"

/* Bounds the work in one call, which a guest that floods the chip with writes can multiply. */
enum { MOST_FRAMES = 4 * YAMAHA_BLOCK };

/* Watching the CPU is slow, so it is paid for from what skipping has saved and a small allowance.
 * Laps are measured in samples. */
enum { WATCH_COST = 3, ALLOWANCE_SHARE = 32, SHORTEST_LAP_LIMIT = 1, LONGEST_LAP_LIMIT = 16 };
enum { MOST_CREDIT = 4 * YAMAHA_BLOCK, PATIENCE = 32, PAUSE_SHARE = 8 };

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* Watches the CPU for a lap and, if that proves it to be polling, skips up to `until`. */
static void try_skipping(Board *board, int64_t until)
{
    unsigned shift = board->cpu->cycles_log2;
    int64_t start = *board->cycles;
    poll_begin(&board->poll);
    board->watching = true;
    bool closed = board->cpu->run_lap(board, start + board->lap_limit);
    board->watching = false;

    int64_t lap = *board->cycles - start, laps = 0;
    if (closed)
        laps = poll_repeat(&board->poll, &board->chip->ram, (until - 1 - *board->cycles) / lap);
    *board->cycles += laps * lap;
    board->skipped += laps * lap;
    board->credit += laps * lap - WATCH_COST * lap;

    /* Watch for a little longer than the last loop took; if that keeps failing, try other times. */
    int64_t shortest = (int64_t)SHORTEST_LAP_LIMIT << shift;
    if (laps) {
        board->lap_limit = lap + shortest;
        board->failures = 0;
    } else if (++board->failures >= PATIENCE) {
        board->lap_limit *= 2;
        board->failures = 0;
    }
    if (board->lap_limit > (int64_t)LONGEST_LAP_LIMIT << shift)
        board->lap_limit = shortest;
}

static void run_block(Board *board)
{
    const BoardCpu *cpu = board->cpu;
    Interrupts *interrupts = &board->chip->interrupts;
    int64_t end = board->chip->block_start + YAMAHA_BLOCK;
    board->credit = least(board->credit + (YAMAHA_BLOCK << cpu->cycles_log2) / ALLOWANCE_SHARE,
                          MOST_CREDIT << cpu->cycles_log2);

    bool hopeful = board->skips_polling && board->credit > 0;

    bool quiet = board->was_polling;
    board->was_polling = false;

    /* After an event the driver has work to do, so it is watched only once it has left the chip
     * alone for a while. */
    while (board_now(board) < end) {
        interrupts_advance(interrupts, board_now(board));
        cpu->update_interrupts(board);
        int64_t until = least(end, interrupts_next_event(interrupts)) << cpu->cycles_log2;
        int64_t pause = *board->cycles + board->lap_limit;
        bool was_quiet = quiet;
        quiet = false;

        if (!hopeful || pause + board->lap_limit > until) {
            cpu->run(board, until);
        } else if (was_quiet) {
            try_skipping(board, until);
            board->was_polling = board->failures == 0 && until == end << cpu->cycles_log2;
        } else {
            poll_begin(&board->poll);
            cpu->run(board, pause);
            quiet = *board->cycles >= pause && !board->poll.spoiled;
            board->credit -= board->lap_limit / PAUSE_SHARE;
        }
    }
}

/* With no `out`, nobody hears the frames. */
static size_t produce(Board *board, int16_t *out, size_t frames)
{
    BoardBacklog *backlog = board->backlog;
    size_t wanted = frames < MOST_FRAMES ? frames : MOST_FRAMES;
    for (size_t done = 0; done < wanted;) {
        if (backlog->count == 0) {
            yamaha_begin_block(board->chip, !out && wanted - done >= YAMAHA_BLOCK);
            run_block(board);
            memcpy(backlog->frames, yamaha_end_block(board->chip), sizeof backlog->frames);
            backlog->count = YAMAHA_BLOCK;
        }
        size_t count = wanted - done < backlog->count ? wanted - done : backlog->count;
        if (out)
            memcpy(out + 2 * done, backlog->frames + 2 * (YAMAHA_BLOCK - backlog->count),
                   2 * count * sizeof *out);
        backlog->count -= count;
        done += count;
    }
    return wanted;
}

static size_t board_render(Machine *machine, int16_t *out, size_t frames)
{
    return produce((Board *)machine, out, frames);
}

static size_t board_skip(Machine *machine, size_t frames)
{
    return produce((Board *)machine, NULL, frames);
}

static void board_restored(Machine *machine)
{
    yamaha_drop_plan(((Board *)machine)->chip);
}

void board_init(Board *board, const BoardWiring *wiring, const BoardImage *image)
{
    static const MachineOps ops = {
        .render = board_render, .skip = board_skip, .restored = board_restored};
    machine_init(&board->machine, &ops, wiring->state, wiring->state_size, YAMAHA_RATE);
    board->cpu = wiring->cpu;
    board->cycles = wiring->cycles;
    board->chip = wiring->chip;
    board->backlog = wiring->backlog;
    board->skips_polling = true;
    board->lap_limit = 4 * SHORTEST_LAP_LIMIT << board->cpu->cycles_log2;
    for (size_t i = 0; i < image->section_count; i++) {
        const BoardSection *section = &image->sections[i];
        memcpy(board->chip->ram.bytes + section->address, section->bytes, section->size);
    }
}
