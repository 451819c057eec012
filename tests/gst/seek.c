#include "tests/gst/rig.h"

#define SONG "filesrc location=song.minipsf ! psfdec name=dec"
#define NO_STOP GST_CLOCK_TIME_NONE

static gsize frame_at(GstClockTime time)
{
    return gst_util_uint64_scale_round(time, PSF_RATE, GST_SECOND);
}

GST_START_TEST(seeks_to_the_sample)
{
    static const char *const lines[] = {
        SONG,
        "filesrc location=song.minipsf ! decodebin",
        SONG " ! tee name=t ! queue ! fakesink t. ! queue",
    };
    rig_write_song("length=11\nfade=1");
    g_autoptr(GBytes) whole = rig_decode(SONG);
    g_autoptr(Rig) rig = rig_new("%s", lines[__i__]);
    g_autoptr(GRand) random = g_rand_new_with_seed(__i__);
    rig_preroll(rig);
    for (int i = 0; i < 10; i++) {
        GstClockTime start = (GstClockTime)(g_rand_double(random) * 12 * GST_SECOND);
        GstClockTime stop = i % 5 ? start + g_rand_int_range(random, 0, GST_SECOND / 2) : NO_STOP;
        guint32 seqnum = rig_seek(rig, GST_SEEK_FLAG_FLUSH, start, stop);
        rig_play(rig);
        rig_assert_audio(rig, whole, frame_at(start), frame_at(stop));
        fail_unless_equals_uint64(rig->first_time, start);
        fail_unless_equals_int(rig->segment_seqnum, seqnum);
        fail_unless_equals_int(rig->eos_seqnum, seqnum);
        if (i % 2)
            gst_element_set_state(rig->pipeline, GST_STATE_PAUSED);
    }
}
GST_END_TEST;

GST_START_TEST(takes_odd_seeks)
{
    rig_write_song("length=2");
    g_autoptr(GBytes) whole = rig_decode(SONG);
    g_autoptr(Rig) rig = rig_new(SONG);
    GstElement *decoder = rig_decoder(rig);

    gst_element_set_state(rig->pipeline, GST_STATE_READY);
    fail_unless(gst_element_seek_simple(decoder, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SECOND));
    rig_play(rig);
    rig_assert_audio(rig, whole, PSF_RATE, G_MAXSIZE);

    rig_seek(rig, GST_SEEK_FLAG_FLUSH, 99 * GST_SECOND, NO_STOP);
    rig_play(rig);
    rig_assert_audio(rig, whole, 0, 0);

    fail_unless(gst_element_seek(decoder, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                                 GST_SEEK_TYPE_END, -GST_SECOND / 2, GST_SEEK_TYPE_END, 0));
    rig_play(rig);
    rig_assert_audio(rig, whole, 3 * PSF_RATE / 2, G_MAXSIZE);

    fail_if(gst_element_seek_simple(decoder, GST_FORMAT_BYTES, GST_SEEK_FLAG_FLUSH, 0));
    fail_if(gst_element_seek(decoder, -1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET,
                             0, GST_SEEK_TYPE_SET, GST_SECOND));

    gst_element_set_state(rig->pipeline, GST_STATE_PAUSED);
    for (int i = 200; i > 0; i--)
        rig_seek(rig, GST_SEEK_FLAG_FLUSH, i * 10 * GST_MSECOND, NO_STOP);
    gint64 position = 0;
    gst_element_get_state(rig->pipeline, NULL, NULL, GST_CLOCK_TIME_NONE);
    fail_unless(gst_element_query_position(rig->pipeline, GST_FORMAT_TIME, &position));
    fail_unless_equals_int64(position, 10 * GST_MSECOND);
    rig_play(rig);
    rig_assert_audio(rig, whole, PSF_RATE / 100, G_MAXSIZE);
}
GST_END_TEST;

GST_START_TEST(loops_segments_without_gaps)
{
    const GstClockTime start = 300 * GST_MSECOND + 7;
    const GstClockTime stop = 1234567891;
    rig_write_song("length=2");
    g_autoptr(GBytes) whole = rig_decode(SONG);
    g_autoptr(GBytes) loop = g_bytes_new_from_bytes(
        whole, frame_at(start) * FRAME_BYTES, (frame_at(stop) - frame_at(start)) * FRAME_BYTES);
    g_autoptr(Rig) rig = rig_new(SONG);
    rig_preroll(rig);
    rig_seek(rig, GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_SEGMENT, start, stop);
    for (int i = 0; i < 3; i++) {
        fail_unless_equals_int(rig_run(rig, GST_STATE_PLAYING, GST_MESSAGE_SEGMENT_DONE),
                               GST_MESSAGE_SEGMENT_DONE);
        rig_seek(rig, i < 2 ? GST_SEEK_FLAG_SEGMENT : GST_SEEK_FLAG_NONE, start, stop);
    }
    rig_play(rig);

    gsize size = g_bytes_get_size(loop);
    fail_unless_equals_int(rig->audio->len, 4 * size);
    for (gsize i = 0; i < 4; i++)
        fail_unless(memcmp(rig->audio->data + i * size, g_bytes_get_data(loop, NULL), size) == 0);
    fail_unless(rig->contiguous);
}
GST_END_TEST;

GST_START_TEST(seeks_from_either_end)
{
    enum { SET = GST_SEEK_TYPE_SET, END = GST_SEEK_TYPE_END, REFUSED = -2 };
    static const struct {
        gboolean endless;
        int start_type, start, stop_type, stop; /* seconds */
        int wanted_start, wanted_stop;
    } cases[] = {
        {FALSE, END, -2, END, -1, 1, 2},      {FALSE, END, -9, END, 0, 0, 3},
        {FALSE, SET, 2, SET, 1, REFUSED, 0},  {FALSE, SET, 0, END, -9, REFUSED, 0},
        {TRUE, END, -1, SET, -1, REFUSED, 0}, {TRUE, SET, 0, END, -1, REFUSED, 0},
        {TRUE, SET, 1, END, 0, 1, -1},
    };
    rig_write_song("length=3");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(SONG " endless=%d", cases[i].endless);
        rig_preroll(rig);
        gboolean taken = gst_element_seek(rig->pipeline, 1, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                                          cases[i].start_type, cases[i].start * GST_SECOND,
                                          cases[i].stop_type, cases[i].stop * GST_SECOND);
        fail_unless_equals_int(taken, cases[i].wanted_start != REFUSED);
        if (!taken)
            continue;
        rig_preroll(rig);
        fail_unless_equals_uint64(rig->segment.start, cases[i].wanted_start * GST_SECOND);
        fail_unless_equals_uint64(
            rig->segment.stop,
            cases[i].wanted_stop < 0 ? NO_STOP : (GstClockTime)cases[i].wanted_stop * GST_SECOND);
    }
}
GST_END_TEST;

/* Six days of emulation would outlast the test's time limit. */
GST_START_TEST(interrupts_a_long_seek)
{
    const GstClockTime far = 6 * 24 * 3600 * GST_SECOND;
    rig_write_song("length=1");
    g_autoptr(GBytes) whole = rig_decode(SONG);
    g_autoptr(Rig) rig = rig_new("filesrc location=song.minipsf ! psfparse ! psfdec endless=true");
    rig_preroll(rig);
    rig_seek(rig, GST_SEEK_FLAG_FLUSH, far, NO_STOP);
    g_usleep(20000);
    rig_seek(rig, GST_SEEK_FLAG_FLUSH, 0, GST_SECOND);
    rig_play(rig);
    rig_assert_audio(rig, whole, 0, G_MAXSIZE);
    rig_seek(rig, GST_SEEK_FLAG_FLUSH, far, NO_STOP);
    g_usleep(20000);
    fail_unless_equals_int(gst_element_set_state(rig->pipeline, GST_STATE_NULL),
                           GST_STATE_CHANGE_SUCCESS);
}
GST_END_TEST;

static Suite *seek_suite(void)
{
    Suite *suite = suite_create("seek");
    TCase *tests = rig_add_case(suite, "seek");
    tcase_add_loop_test(tests, seeks_to_the_sample, 0, 3);
    tcase_add_test(tests, takes_odd_seeks);
    tcase_add_test(tests, loops_segments_without_gaps);
    tcase_add_test(tests, seeks_from_either_end);
    tcase_add_test(tests, interrupts_a_long_seek);
    return suite;
}

GST_CHECK_MAIN(seek)
