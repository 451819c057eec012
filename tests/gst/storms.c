/* Programs that flood their consoles. How soon the element answers is tools/bench's to measure. */
#include "tests/gst/rig.h"
#include "tests/hostile/hostile.h"

/* Each is sent an hour ahead, which would take it days, and must still obey a seek and a stop. */
GST_START_TEST(storms_can_be_interrupted)
{
    storm_writers[__i__](".");
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    guint count = 0;
    for (const char *name; (name = g_dir_read_name(folder)); count++) {
        g_autoptr(Rig) rig = rig_new("filesrc location=%s ! psfdec name=dec endless=true", name);
        GstElement *decoder = rig_decoder(rig);
        fail_unless_equals_int(rig_run(rig, GST_STATE_PAUSED, GST_MESSAGE_DURATION_CHANGED),
                               GST_MESSAGE_DURATION_CHANGED);
        for (gint64 hours = 1; hours <= 2; hours++) {
            gint64 target = hours * 3600 * GST_SECOND, position = -1;
            fail_unless(
                gst_element_seek_simple(decoder, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, target));
            g_usleep(10 * G_TIME_SPAN_MILLISECOND);
            fail_unless(gst_element_query_position(decoder, GST_FORMAT_TIME, &position));
            fail_unless_equals_int64(position, target);
        }
        fail_unless_equals_int(gst_element_set_state(rig->pipeline, GST_STATE_NULL),
                               GST_STATE_CHANGE_SUCCESS);
    }
    fail_unless(count > 1);
}
GST_END_TEST;

static Suite *storms_suite(void)
{
    Suite *suite = suite_create("storms");
    tcase_add_loop_test(rig_add_case(suite, "storms"), storms_can_be_interrupted, 0,
                        G_N_ELEMENTS(storm_writers));
    return suite;
}

GST_CHECK_MAIN(storms)
