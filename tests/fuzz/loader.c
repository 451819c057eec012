/* Any loader, with siblings in memory (see seed.h). Its seeds decide which format it explores. */
#include "tests/fuzz/fuzz.h"

#include "tests/support/seed.h"

static void assert_clean_tags(const Tags *tags)
{
    for (guint i = 0; i < tags->len; i++) {
        const Tag *tag = g_ptr_array_index(tags, i);
        fuzz_assert_clean(tag->name);
        fuzz_assert_clean(tag->value);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    g_autofree char *name = test_seed_unpack(folder, data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(Song) song = test_folder_load(folder, name, &error);
    g_assert_true(!song != !error);
    if (!song) {
        fuzz_assert_clean(error->message);
        return 0;
    }

    assert_clean_tags(song->tags);
    for (guint i = 0; i < song->tracks->len; i++)
        assert_clean_tags(song_track(song, i)->tags);
    for (guint i = 0; i < song->warnings->len; i++)
        fuzz_assert_clean(g_ptr_array_index(song->warnings, i));
    fuzz_play_song(song, 48);
    return 0;
}
