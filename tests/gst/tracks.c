/* Files with several tracks: albums, chapters, and changing track on the way. */
#include "tests/gst/rig.h"

#define ALBUM "filesrc location=album.nsfe ! psfdec name=dec"

static void assert_toc(const Rig *rig, GstTocEntryType type, const char *wanted)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (GList *link = gst_toc_get_entries(rig->toc); link; link = link->next) {
        gint64 start = 0;
        gint64 stop = 0;
        g_autofree char *title = NULL;
        fail_unless_equals_int(gst_toc_entry_get_entry_type(link->data), type);
        gst_toc_entry_get_start_stop_times(link->data, &start, &stop);
        gst_tag_list_get_string(gst_toc_entry_get_tags(link->data), GST_TAG_TITLE, &title);
        g_string_append_printf(text, "%s %d-%d;", title, (int)(start / GST_MSECOND),
                               (int)(stop / GST_MSECOND));
    }
    fail_unless_equals_string(text->str, wanted);
}

static void select_entry(Rig *rig, guint index)
{
    const char *uid = gst_toc_entry_get_uid(g_list_nth_data(gst_toc_get_entries(rig->toc), index));
    fail_unless(gst_element_send_event(rig->pipeline, gst_event_new_toc_select(uid)));
}

static GBytes *joined_tracks(void)
{
    GByteArray *joined = g_byte_array_new();
    for (int track = 1; track <= 3; track++) {
        g_autoptr(GBytes) part = rig_decode(ALBUM " track=%d", track);
        g_byte_array_append(joined, g_bytes_get_data(part, NULL), g_bytes_get_size(part));
    }
    return g_byte_array_free_to_bytes(joined);
}

GST_START_TEST(plays_an_album_with_chapters)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(GBytes) whole = joined_tracks();
    g_autoptr(Rig) rig = rig_new(ALBUM);
    rig_play(rig);
    rig_assert_audio(rig, whole, 0, G_MAXSIZE);
    fail_unless_equals_uint64(rig_duration(rig), 4500 * GST_MSECOND);
    fail_unless_equals_string(rig->titles->str, "One;Two;Three;");
    rig_assert_tag(rig, GST_TAG_TRACK_NUMBER, "3");
    rig_assert_tag(rig, GST_TAG_ARTIST, "Author");
    assert_toc(rig, GST_TOC_ENTRY_TYPE_CHAPTER, "One 0-1500;Two 1500-3500;Three 3500-4500;");

    select_entry(rig, 1);
    rig_play(rig);
    rig_assert_audio(rig, whole, 3 * NES_RATE / 2, G_MAXSIZE);
    fail_unless_equals_string(rig->titles->str, "Two;Three;");
    rig_seek(rig, GST_SEEK_FLAG_FLUSH, GST_SECOND, 2 * GST_SECOND);
    rig_play(rig);
    rig_assert_audio(rig, whole, NES_RATE, 2 * NES_RATE);
    fail_if(gst_element_send_event(rig->pipeline, gst_event_new_toc_select("track-4")));
}
GST_END_TEST;

/* Emulating the twelve days before it would outlast the test's time limit. */
GST_START_TEST(reaches_a_late_track_directly)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(GBytes) third = rig_decode(ALBUM " track=3");
    g_autoptr(Rig) rig = rig_new(ALBUM " length=500000 fade=0");
    rig_preroll(rig);
    rig_seek(rig, GST_SEEK_FLAG_FLUSH, 1000000 * GST_SECOND, 1000001 * GST_SECOND);
    rig_play(rig);
    rig_assert_audio(rig, third, 0, G_MAXSIZE);
}
GST_END_TEST;

GST_START_TEST(changes_track_on_the_way)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(GBytes) whole = joined_tracks();
    g_autoptr(Rig) rig = rig_new(ALBUM " track=1");
    rig_preroll(rig);
    assert_toc(rig, GST_TOC_ENTRY_TYPE_TRACK, "One 0-1500;Two 0-2000;Three 0-1000;");

    g_object_set(rig_decoder(rig), "track", 3, NULL);
    rig_preroll(rig);
    fail_unless_equals_uint64(rig_duration(rig), GST_SECOND);
    rig_play(rig);
    rig_assert_audio(rig, whole, 7 * NES_RATE / 2, G_MAXSIZE);

    guint track = 0;
    select_entry(rig, 1);
    rig_play(rig);
    rig_assert_audio(rig, whole, 3 * NES_RATE / 2, 7 * NES_RATE / 2);
    g_object_get(rig_decoder(rig), "track", &track, NULL);
    fail_unless_equals_int(track, 2);

    g_object_set(rig_decoder(rig), "all-tracks", TRUE, NULL);
    rig_play(rig);
    rig_assert_audio(rig, whole, 0, G_MAXSIZE);
    g_object_set(rig_decoder(rig), "track", 9, NULL);
    fail_unless_equals_int(rig_run(rig, GST_STATE_PLAYING, GST_MESSAGE_UNKNOWN), GST_MESSAGE_ERROR);
    fail_unless(strstr(rig->error, "track 9 is out of range"));
}
GST_END_TEST;

/* A sink hands a buffer off only while it is PLAYING. */
static void report_third(GstElement *sink, G_GNUC_UNUSED GstBuffer *buffer,
                         G_GNUC_UNUSED GstPad *pad, Rig *rig)
{
    g_mutex_lock(&rig->lock);
    gboolean third = g_str_equal(rig->titles->str, "Three;");
    g_mutex_unlock(&rig->lock);
    if (third)
        gst_element_post_message(
            sink, gst_message_new_application(GST_OBJECT(sink), gst_structure_new_empty("third")));
}

/* Starts an endless first track in real time, and returns once the third is being heard. */
static void play_until_third(Rig *rig)
{
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(rig->pipeline), "sink");
    g_object_set(rig_decoder(rig), "track", 1, "endless", TRUE, NULL);
    g_object_set(sink, "signal-handoffs", TRUE, "sync", TRUE, NULL);
    g_signal_connect(sink, "handoff", G_CALLBACK(report_third), rig);
    fail_unless_equals_int(rig_run(rig, GST_STATE_PLAYING, GST_MESSAGE_APPLICATION),
                           GST_MESSAGE_APPLICATION);
}

static void choose_third(GstElement *decoder)
{
    g_object_set(decoder, "track", 3, NULL);
}

GST_START_TEST(changes_track_from_a_streaming_thread)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(Rig) rig = rig_new(ALBUM " %s", __i__ ? "! queue" : "");
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(rig->pipeline), "sink");
    g_signal_connect_swapped(sink, "handoff", G_CALLBACK(choose_third), rig_decoder(rig));
    play_until_third(rig);
}
GST_END_TEST;

static void choose_third_once_playing(GstElement *decoder, GstMessage *message)
{
    GstState state = GST_STATE_VOID_PENDING;
    gst_message_parse_state_changed(message, NULL, &state, NULL);
    if (GST_MESSAGE_SRC(message) == GST_OBJECT(decoder) && state == GST_STATE_PLAYING)
        choose_third(decoder);
}

/* The sink and the decoder are PLAYING by then, but the pipeline is not. */
GST_START_TEST(changes_track_during_a_state_change)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(Rig) rig = rig_new(ALBUM " %s", __i__ ? "! queue" : "");
    GstBus *bus = GST_ELEMENT_BUS(rig->pipeline);
    gst_bus_enable_sync_message_emission(bus);
    g_signal_connect_swapped(bus, "sync-message::state-changed",
                             G_CALLBACK(choose_third_once_playing), rig_decoder(rig));
    play_until_third(rig);
}
GST_END_TEST;

static GstPadProbeReturn choose_third_early(G_GNUC_UNUSED GstPad *pad, GstPadProbeInfo *info,
                                            gpointer user)
{
    Rig *rig = user;
    GstState state = GST_STATE_VOID_PENDING;
    gst_element_get_state(rig->pipeline, &state, NULL, 0);
    if (info->type & GST_PAD_PROBE_TYPE_EVENT_FLUSH) {
        fail_unless(state >= GST_STATE_PAUSED, "flushed before the first preroll");
    } else if (state < GST_STATE_PAUSED) {
        choose_third(rig_decoder(rig));
        g_usleep(50 * G_TIME_SPAN_MILLISECOND); /* room for a flush that does not wait */
    }
    return GST_PAD_PROBE_OK;
}

GST_START_TEST(changes_track_before_the_first_preroll)
{
    rig_write("album.nsfe", sample_album(TRUE));
    g_autoptr(Rig) rig = rig_new(ALBUM);
    g_autoptr(GstPad) pad = gst_element_get_static_pad(rig_decoder(rig), "src");
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_FLUSH,
                      choose_third_early, rig, NULL);
    play_until_third(rig);
}
GST_END_TEST;

GST_START_TEST(ends_untimed_tracks_on_silence)
{
    rig_write("album.nsfe", sample_album(FALSE));
    g_autoptr(Rig) start = rig_new(ALBUM);
    rig_preroll(start);
    fail_unless_equals_uint64(rig_duration(start), 190 * GST_SECOND);
    rig_play(start);
    fail_unless_equals_string(start->titles->str, "Two;");
    fail_unless_equals_int(start->audio->len / FRAME_BYTES / NES_RATE, 6);
    fail_unless_equals_uint64(rig_duration(start), start->next_time);

    g_autoptr(GBytes) forced = rig_decode(ALBUM " length=9 fade=0");
    fail_unless_equals_int(g_bytes_get_size(forced), 9 * NES_RATE * FRAME_BYTES);

    g_autoptr(GBytes) whole = joined_tracks();
    g_autoptr(Rig) all = rig_new(ALBUM " all-tracks=true");
    rig_play(all);
    rig_assert_audio(all, whole, 0, G_MAXSIZE);
    fail_unless_equals_uint64(rig_duration(all), all->next_time);
}
GST_END_TEST;

static Suite *tracks_suite(void)
{
    Suite *suite = suite_create("tracks");
    TCase *tests = rig_add_case(suite, "tracks");
    tcase_add_test(tests, plays_an_album_with_chapters);
    tcase_add_test(tests, reaches_a_late_track_directly);
    tcase_add_test(tests, changes_track_on_the_way);
    tcase_add_loop_test(tests, changes_track_from_a_streaming_thread, 0, 2);
    tcase_add_loop_test(tests, changes_track_during_a_state_change, 0, 2);
    tcase_add_test(tests, changes_track_before_the_first_preroll);
    tcase_add_test(tests, ends_untimed_tracks_on_silence);
    return suite;
}

GST_CHECK_MAIN(tracks)
