/* A sound board that has played for a while. */
#pragma once

#include "emu/sega/board.h"
#include "tests/support/support.h"

typedef struct {
    Song *song;
    Board *board;
    gint16 *samples;
} Run;

/* Takes over `file`. */
static inline Run run_file(GBytes *file, gsize frames, bool skips_polling)
{
    Run result = {.song = test_load("test", file)};
    result.board = (Board *)test_boot(result.song, 0);
    result.board->skips_polling = skips_polling;
    result.samples = test_render(&result.board->machine, frames);
    return result;
}

static inline void run_clear(Run *result)
{
    machine_destroy(&result->board->machine);
    song_free(result->song);
    g_free(result->samples);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)
