/* What the tests of loaders and machines share: a folder in memory, and ways to play from it. */
#pragma once

#include "formats/format.h"

/* Siblings by exact path (ASCII case aside in OPEN_LOOSE), and the options that loads will use. */
typedef struct {
    Opener opener;
    LoadOptions options;
    GHashTable *files;
} TestFolder;

TestFolder *test_folder_new(void);
void test_folder_free(TestFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestFolder, test_folder_free)

/* For an Opener's `is_cancelled`. */
static inline gboolean test_always_cancelled(G_GNUC_UNUSED Opener *opener)
{
    return TRUE;
}

/* Takes over `bytes`. Paths look like "song.sid" or "a/b/song.sid"; settings name them so too. */
void test_folder_add(TestFolder *folder, const char *path, GBytes *bytes);

/* With PSFDEC_SEEDS naming a folder, also saves there what it loads, for the fuzzers. */
Song *test_folder_load(TestFolder *folder, const char *path, GError **error);

/* Asserts that the load fails with a message that holds `words`. */
void test_folder_assert_refused(TestFolder *folder, const char *path, const char *words);

/* Loads a file that has no siblings, taking over `bytes`; asserts success. */
Song *test_load(const char *name, GBytes *bytes);

/* A PSF container. `program` is compressed here; any part may be NULL. */
GBytes *test_psf(guint8 version, const void *reserved, gsize reserved_size, const void *program,
                 gsize program_size, const char *tags);
GBytes *test_packed_psf(guint8 version, const void *reserved, gsize reserved_size,
                        const GByteArray *packed, const char *tags);

/* Appends a zlib stream whose data follows so many empty blocks, each slow to read. */
void test_deflate(GByteArray *to, const void *data, gsize size, guint empty_blocks);

/* Writes a real file, and any folders that it needs, taking over `bytes`. */
void test_write_file(const char *folder, const char *path, GBytes *bytes);

/* Boots the track at a position of the listening order. */
Machine *test_boot(const Song *song, guint position);

/* Renders exactly `frames` frames into a new array; asserts that the machine does not fail. */
gint16 *test_render(Machine *machine, gsize frames);

/* Asserts the machine contract on `frames` frames of a track, which must not be silent: the same
 * samples for any block sizes, after restoring a snapshot, and after skipping. */
void test_assert_deterministic(const Song *song, guint position, gsize frames);

/* Measures of the left (0) or right (1) channel: RMS about the mean, and the amplitude of the
 * sine wave at `hertz`. Both are in sample units. */
double test_rms(const gint16 *samples, gsize frames, guint channel);
double test_tone(const gint16 *samples, gsize frames, guint channel, double hertz, guint rate);
