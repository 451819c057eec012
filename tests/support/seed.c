#define _GNU_SOURCE /* memmem */
#include "tests/support/seed.h"

#include <string.h>

#include "emu/bits.h"
#include "formats/psf/container.h"

enum { MAX_SEED_SIZE = 256 << 10, MAX_FILES = 16 };

static gboolean append_inflated(GString *seed, GBytes *bytes)
{
    g_autoptr(File) file = file_new(bytes, NULL, NULL);
    if (file->size < PSF_HEADER_SIZE || memcmp(file->data, "PSF", PSF_VERSION) != 0)
        return FALSE;
    g_autoptr(Song) song = song_new("seed");
    g_auto(PsfInflater) inflater = {.allowance = PSF_INFLATE_ALLOWANCE};
    g_autoptr(PsfFile) psf = psf_file_parse(file, MAX_SEED_SIZE, &inflater, song, NULL);
    if (!psf)
        return FALSE;

    gsize program_start = PSF_HEADER_SIZE + g_bytes_get_size(psf->reserved);
    gsize tags_start = program_start + load_le32(file->data + PSF_PROGRAM_SIZE);
    gsize size = 0;
    const char *program = g_bytes_get_data(psf->program, &size);
    gsize header = seed->len;
    g_string_append_len(seed, (const char *)file->data, (gssize)program_start);
    g_string_overwrite(seed, header, "psf");
    store_le32(seed->str + header + PSF_PROGRAM_SIZE, size);
    g_string_append_len(seed, program, (gssize)size);
    g_string_append_len(seed, (const char *)file->data + tags_start,
                        (gssize)(file->size - tags_start));
    return TRUE;
}

static void append_file(GString *seed, const char *path, GBytes *bytes)
{
    g_string_append_len(seed, path, (gssize)strlen(path) + 1);
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (!append_inflated(seed, bytes))
        g_string_append_len(seed, data, (gssize)MIN(size, MAX_SEED_SIZE));
}

void test_seed_save(const TestFolder *folder, const File *song)
{
    const char *root = g_getenv("PSFDEC_SEEDS");
    if (!root || g_hash_table_size(folder->files) > MAX_FILES)
        return;

    g_autoptr(GString) seed = g_string_new(NULL);
    append_file(seed, song->location, song->bytes);
    GHashTableIter files;
    gpointer path = NULL;
    gpointer bytes = NULL;
    g_hash_table_iter_init(&files, folder->files);
    while (g_hash_table_iter_next(&files, &path, &bytes))
        if (!g_str_equal(path, song->location))
            append_file(g_string_append(seed, SEED_DIVIDER), path, bytes);
    if (seed->len > MAX_SEED_SIZE)
        return;

    const Format *format = format_detect(song->data, song->size);
    g_autofree char *kind = format ? g_strndup(format->extensions, strcspn(format->extensions, ","))
                                   : g_strdup("other");
    g_autofree char *name =
        g_compute_checksum_for_string(G_CHECKSUM_MD5, seed->str, (gssize)seed->len);
    g_autofree char *subfolder = g_build_filename(root, kind, NULL);
    g_autofree char *target = g_build_filename(subfolder, name, NULL);
    g_mkdir_with_parents(subfolder, 0777);
    g_assert_true(g_file_set_contents_full(target, seed->str, (gssize)seed->len,
                                           G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

static GBytes *unpack_contents(const guint8 *data, gsize size)
{
    if (size < PSF_HEADER_SIZE || memcmp(data, "psf", PSF_VERSION) != 0)
        return g_bytes_new(data, size);

    gsize left = size - PSF_HEADER_SIZE;
    gsize reserved_size = MIN(load_le32(data + PSF_RESERVED_SIZE), left);
    gsize program_size = MIN(load_le32(data + PSF_PROGRAM_SIZE), left - reserved_size);
    const guint8 *reserved = data + PSF_HEADER_SIZE;
    const guint8 *program = reserved + reserved_size;
    GByteArray *file =
        g_bytes_unref_to_array(test_psf(data[PSF_VERSION], reserved, reserved_size,
                                        program_size ? program : NULL, program_size, NULL));
    g_byte_array_append(file, program + program_size, left - reserved_size - program_size);
    /* An exact allocation lets AddressSanitizer see a read past the end. */
    GBytes *exact = g_bytes_new(file->data, file->len);
    g_byte_array_unref(file);
    return exact;
}

char *test_seed_unpack(TestFolder *folder, const guint8 *data, gsize size)
{
    char *song = NULL;
    const guint8 *end = data + size;
    for (guint count = 0; count < MAX_FILES; count++) {
        const guint8 *divider = memmem(data, end - data, SEED_DIVIDER, strlen(SEED_DIVIDER));
        gsize length = (divider ? divider : end) - data;
        g_autofree char *path = g_strndup((const char *)data, MIN(length, 255));
        gsize skipped = MIN(strlen(path) + 1, length);
        test_folder_add(folder, path, unpack_contents(data + skipped, length - skipped));
        if (!song)
            song = g_steal_pointer(&path);
        if (!divider)
            break;
        data = divider + strlen(SEED_DIVIDER);
    }
    return song;
}
