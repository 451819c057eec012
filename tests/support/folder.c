#include "tests/support/support.h"

#include <string.h>

#include "tests/support/seed.h"

static File *open_path(TestFolder *folder, const char *path, OpenMode mode, gsize max_size,
                       GError **error)
{
    g_autofree char *wanted = g_canonicalize_filename(path, "/");
    const char *found = g_hash_table_contains(folder->files, wanted) ? wanted : NULL;
    GHashTableIter files;
    gpointer key = NULL;
    g_hash_table_iter_init(&files, folder->files);
    while (!found && mode == OPEN_LOOSE && g_hash_table_iter_next(&files, &key, NULL))
        if (g_ascii_strcasecmp(key, wanted) == 0)
            found = key;
    if (!found) {
        g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_MISSING, "\"%s\" is missing.", path);
        return NULL;
    }

    GBytes *bytes = g_hash_table_lookup(folder->files, found);
    g_autofree char *basename = g_path_get_basename(found);
    if (g_bytes_get_size(bytes) > max_size) {
        format_fail_size(error, basename, max_size);
        return NULL;
    }
    return file_new(bytes, basename, found);
}

static File *open_sibling(Opener *opener, const File *from, const char *path, OpenMode mode,
                          gsize max_size, GError **error)
{
    g_autofree char *parent = g_path_get_dirname(from->location ? from->location : "/");
    g_autofree char *whole = g_build_filename(parent, path, NULL);
    return open_path((TestFolder *)opener, whole, mode, max_size, error);
}

static File *open_setting(Opener *opener, const char *path, const char *child, gsize max_size,
                          GError **error)
{
    g_autofree char *whole = g_build_filename(path, child, NULL);
    return open_path((TestFolder *)opener, whole, OPEN_LOOSE, max_size, error);
}

TestFolder *test_folder_new(void)
{
    TestFolder *folder = g_new0(TestFolder, 1);
    folder->opener = (Opener){.open_sibling = open_sibling, .open_setting = open_setting};
    folder->options.opener = &folder->opener;
    folder->files =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    return folder;
}

void test_folder_free(TestFolder *folder)
{
    g_hash_table_unref(folder->files);
    g_free(folder);
}

void test_folder_add(TestFolder *folder, const char *path, GBytes *bytes)
{
    g_hash_table_insert(folder->files, g_canonicalize_filename(path, "/"), bytes);
}

Song *test_folder_load(TestFolder *folder, const char *path, GError **error)
{
    g_autoptr(File) file = open_path(folder, path, OPEN_EXACT, G_MAXSIZE, error);
    if (!file)
        return NULL;
    test_seed_save(folder, file);
    return format_load(file, &folder->options, error);
}

void test_folder_assert_refused(TestFolder *folder, const char *path, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Song) song = test_folder_load(folder, path, &error);
    if (song || !error)
        g_error("%s loaded, and should be refused with \"%s\"", path, words);
    else if (!strstr(error->message, words))
        g_error("%s is refused with '%s', which lacks \"%s\"", path, error->message, words);
}

Song *test_load(const char *name, GBytes *bytes)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    g_autoptr(GError) error = NULL;
    test_folder_add(folder, name, bytes);
    Song *song = test_folder_load(folder, name, &error);
    g_assert_no_error(error);
    return song;
}

void test_write_file(const char *folder, const char *path, GBytes *bytes)
{
    g_autofree char *whole = g_build_filename(folder, path, NULL);
    g_autofree char *parent = g_path_get_dirname(whole);
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_mkdir_with_parents(parent, 0777);
    g_assert_true(
        g_file_set_contents_full(whole, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
    g_bytes_unref(bytes);
}
