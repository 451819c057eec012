#include "tests/formats/psf2/pack.h"

#include "emu/bits.h"
#include "formats/psf/psf.h"

enum { NAME_SIZE = 36, ENTRY_SIZE = 48 };

static guint reserve(GByteArray *area, gsize size)
{
    guint start = area->len;
    g_byte_array_set_size(area, start + size);
    memset(area->data + start, 0, size);
    return start;
}

static void pack_file(GByteArray *area, guint entry, const PackedFile *file, guint empty_blocks)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(file->bytes, &size);
    guint32 block_size = file->block_size ? file->block_size : 32768;
    gsize blocks = (size + block_size - 1) / block_size;
    guint table = reserve(area, blocks * 4);
    for (gsize i = 0; i < blocks; i++) {
        guint start = area->len;
        test_deflate(area, data + i * block_size, MIN(block_size, size - i * block_size),
                     file->block_size ? empty_blocks : 0);
        store_le32(area->data + table + i * 4, area->len - start);
    }
    store_le32(area->data + entry + NAME_SIZE, size ? table : 0);
    store_le32(area->data + entry + NAME_SIZE + 4, size);
    store_le32(area->data + entry + NAME_SIZE + 8, size ? block_size : 0);
    g_bytes_unref(file->bytes);
}

/* The end of the files that share the next part of the first one's path. */
static const PackedFile *group_end(const PackedFile *first, const PackedFile *end, gsize skip)
{
    gsize length = skip + strcspn(first->path + skip, "/");
    const PackedFile *file = first + 1;
    while (file < end && first->path[length] && strncmp(file->path, first->path, length + 1) == 0)
        file++;
    return file;
}

/* `skip` is the length of the folder's own path. */
static void pack_folder(GByteArray *area, const PackedFile *first, const PackedFile *end,
                        gsize skip, guint empty_blocks)
{
    guint count = 0;
    for (const PackedFile *file = first; file < end; file = group_end(file, end, skip))
        count++;
    guint entry = reserve(area, 4 + count * ENTRY_SIZE) + 4;
    store_le32(area->data + entry - 4, count);

    for (const PackedFile *file = first; file < end; entry += ENTRY_SIZE) {
        const PackedFile *next = group_end(file, end, skip);
        gsize length = strcspn(file->path + skip, "/");
        memcpy(area->data + entry, file->path + skip, MIN(length, NAME_SIZE));
        if (file->path[skip + length]) {
            store_le32(area->data + entry + NAME_SIZE, area->len);
            pack_folder(area, file, next, skip + length + 1, empty_blocks);
        } else {
            pack_file(area, entry, file, empty_blocks);
        }
        file = next;
    }
}

static GByteArray *pack_area(const PackedFile *files, guint empty_blocks)
{
    const PackedFile *end = files;
    while (end->path)
        end++;
    GByteArray *area = g_byte_array_new();
    pack_folder(area, files, end, 0, empty_blocks);
    return area;
}

GByteArray *pack_filesystem(const PackedFile *files)
{
    return pack_area(files, 0);
}

GBytes *pack_slow_psf2(const PackedFile *files, guint empty_blocks)
{
    g_autoptr(GByteArray) area = pack_area(files, empty_blocks);
    return test_psf(PSF_VERSION_PS2, area->data, area->len, NULL, 0, NULL);
}

GBytes *pack_psf2(const PackedFile *files, const char *tags)
{
    g_autoptr(GByteArray) area = pack_filesystem(files);
    return test_psf(PSF_VERSION_PS2, area->data, area->len, NULL, 0, tags);
}
