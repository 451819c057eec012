/* Any file's tags, times and table of contents, as far as GStreamer's own types. Nothing is
 * emulated, so this also tries every loader many times faster than their own targets do. */
#include "tests/fuzz/fuzz.h"

#include "gst/tag-map.h"
#include "tests/support/seed.h"

static void check_tag(const GstTagList *list, const char *tag, G_GNUC_UNUSED gpointer unused)
{
    gboolean is_prose = g_str_equal(tag, GST_TAG_COMMENT) || g_str_equal(tag, GST_TAG_LYRICS) ||
                        g_str_equal(tag, GST_TAG_EXTENDED_COMMENT);
    for (guint i = 0; i < gst_tag_list_get_tag_size(list, tag); i++) {
        const GValue *value = gst_tag_list_get_value_index(list, tag, i);
        if (!G_VALUE_HOLDS_STRING(value))
            continue;
        fuzz_assert_clean(g_value_get_string(value));
        g_assert_true(is_prose || !strchr(g_value_get_string(value), '\n'));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { RATE = 48000, TRACKS_TO_MAP = 4 };
    if (!gst_is_initialized()) {
        g_setenv("GST_REGISTRY_DISABLE", "yes", TRUE);
        gst_init(NULL, NULL);
        g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    }

    g_autoptr(TestFolder) folder = test_folder_new();
    g_autofree char *name = test_seed_unpack(folder, data, size);
    g_autoptr(Song) song = test_folder_load(folder, name, NULL);
    if (!song)
        return 0;

    for (guint i = 0; i < MIN(song->tracks->len, TRACKS_TO_MAP); i++) {
        g_autoptr(GstTagList) list = tag_map_for_track(song, i);
        gst_tag_list_foreach(list, check_tag, NULL);
    }

    const Programme programme = {.all_tracks = size % 2,
                                 .length = SONG_TIME_UNSET,
                                 .fade = SONG_TIME_UNSET,
                                 .default_length = SONG_SECOND,
                                 .default_fade = SONG_SECOND};
    Timeline *timeline = timeline_new(song, RATE, &programme);
    g_autoptr(GstToc) toc = tag_map_toc(timeline);
    for (const GList *link = toc ? gst_toc_get_entries(toc) : NULL; link; link = link->next) {
        gint64 start = -1, stop = -1;
        gst_toc_entry_get_start_stop_times(link->data, &start, &stop);
        g_assert_true(start >= 0 && stop >= start);
        gst_tag_list_foreach(gst_toc_entry_get_tags(link->data), check_tag, NULL);
    }
    timeline_free(timeline);
    return 0;
}
