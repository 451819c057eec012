#include "tests/gst/rig.h"

#include <glib/gstdio.h>

#include "tests/support/support.h"

static char *scratch;

static void enter_scratch(void)
{
    scratch = g_dir_make_tmp("psfdec é#% XXXXXX", NULL);
    fail_unless(scratch && g_chdir(scratch) == 0);
    g_setenv("XDG_CONFIG_HOME", scratch, TRUE);
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) folder =
        g_file_test(path, G_FILE_TEST_IS_DIR) ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_remove(path);
}

static void leave_scratch(void)
{
    remove_tree(scratch);
    g_clear_pointer(&scratch, g_free);
}

TCase *rig_add_case(Suite *suite, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, enter_scratch, leave_scratch);
    tcase_set_timeout(tests, 300);
    suite_add_tcase(suite, tests);
    return tests;
}

void rig_write(const char *path, GBytes *bytes)
{
    g_unlink(path);
    test_write_file(".", path, bytes);
}

void rig_write_text(const char *path, const char *text)
{
    rig_write(path, g_bytes_new(text, strlen(text)));
}

void rig_write_song(const char *tags)
{
    g_autofree char *all = g_strconcat("_lib=demo.psflib\n", tags, NULL);
    rig_write("demo.psflib", sample_demo());
    rig_write("song.minipsf", sample_minipsf(all));
}
