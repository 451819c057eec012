/* What the libFuzzer targets share. */
#pragma once

#include "tests/support/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Loads a file (taking over `bytes`) and, if that works, runs it for about `frames` frames through
 * every machine operation, aborting if a snapshot does not replay to the same samples. */
void fuzz_play(const char *name, GBytes *bytes, gsize frames);

/* The same for a song that is already loaded. */
void fuzz_play_song(const Song *song, gsize frames);

/* Valid UTF-8, with no control character but line feeds. */
static inline void fuzz_assert_clean(const char *text)
{
    g_assert_true(g_utf8_validate(text, -1, NULL));
    for (const char *at = text; *at; at = g_utf8_next_char(at))
        g_assert_true(*at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at)));
}
