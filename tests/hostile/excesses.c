#include "formats/psf/container.h"
#include "formats/psf/tag-block.h"
#include "formats/usf/sr64.h"
#include "tests/emu/n64/rip.h"
#include "tests/formats/nsf/chunk.h"
#include "tests/hostile/hostile.h"

enum { DSF_LIMIT = 16 << 20, PADDING = 63 << 20, LIBRARIES = 64, DEPTH = 10 };

/* Names one library many times. */
static GBytes *fan_out(const char *library, guint count)
{
    g_autoptr(GString) tags = g_string_new(NULL);
    g_string_append_printf(tags, "_lib=%s\n", library);
    for (guint number = 2; number <= count; number++)
        g_string_append_printf(tags, "_lib%u=%s\n", number, library);
    return test_psf(PSF_VERSION_DREAMCAST, NULL, 0, NULL, 0, tags->str);
}

/* Random letters, which inflate a symbol at a time. */
static GBytes *slow_dsf(gsize size, guint empty_blocks)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree guint8 *program = g_malloc0(size);
    for (gsize i = 4; i < size; i++)
        program[i] = g_rand_int(random) % 0x20;
    g_autoptr(GByteArray) packed = g_byte_array_new();
    test_deflate(packed, program, size, empty_blocks);
    return test_packed_psf(PSF_VERSION_DREAMCAST, NULL, 0, packed, NULL);
}

static void write_libraries(const char *folder)
{
    test_write_file(folder, "parts/large.dsflib", slow_dsf(DSF_LIMIT, 0));
    test_write_file(folder, "unpacking.minidsf", fan_out("parts/large.dsflib", LIBRARIES));
    g_autofree guint8 *zeros = g_malloc0(PADDING);
    test_write_file(folder, "parts/padded.dsflib",
                    test_psf(PSF_VERSION_DREAMCAST, zeros, PADDING, "ARM7", 4, NULL));
    test_write_file(folder, "total-size.minidsf", fan_out("parts/padded.dsflib", LIBRARIES));

    /* Each level names the next twice, so there are 2046 in all. */
    for (guint level = 1; level <= DEPTH; level++) {
        g_autofree char *path = g_strdup_printf("parts/%u.dsflib", level);
        g_autofree char *next = g_strdup_printf("%u.DSFLIB", level + 1);
        test_write_file(folder, path, level < DEPTH ? fan_out(next, 2) : slow_dsf(1 << 16, 0));
    }
    test_write_file(folder, "fan-out.minidsf", fan_out("parts/1.dsflib", 2));
    test_write_file(folder, "parts/0.dsflib", fan_out("1.dsflib", 1));
    test_write_file(folder, "depth.minidsf", fan_out("parts/0.dsflib", 1));
}

static GBytes *tags(gsize count)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (gsize i = 0; i < count; i++)
        g_string_append_printf(text, "%" G_GSIZE_FORMAT "=x\n", i);
    return test_psf(PSF_VERSION_DREAMCAST, NULL, 0, "ARM7", 4, text->str);
}

static GBytes *playlist(gsize count)
{
    g_autofree guint8 *tracks = g_malloc0(count);
    GString *file = CHUNK(g_string_new("NSFE"), "INFO", "\x00\x80\x00\x80\x00\x80\x00\x00\x01");
    add_chunk(CHUNK(file, "DATA", "\x60"), "plst", tracks, count);
    return g_string_free_to_bytes(CHUNK(file, "NEND", ""));
}

/* Single bytes, scattered over the ROM. */
static GBytes *chunks(guint count)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GByteArray) area = g_byte_array_new();
    sr64_begin(area);
    for (guint i = 0; i < count; i++)
        sr64_chunk(area, g_rand_int(random) % N64_MAX_ROM_SIZE, "x", 1);
    return test_psf(PSF_VERSION_N64, area->data, area->len, NULL, 0, NULL);
}

void excesses_write(const char *folder)
{
    g_autofree guint8 *zeros = g_malloc0(FORMAT_MAX_FILE_SIZE);
    test_write_file(folder, "file-size.usf",
                    test_psf(PSF_VERSION_N64, zeros, FORMAT_MAX_FILE_SIZE, NULL, 0, NULL));
    test_write_file(folder, "inflated-size.dsf", slow_dsf(2 * (gsize)DSF_LIMIT, 0));
    test_write_file(folder, "empty-blocks.dsf",
                    slow_dsf(4, 8 * PSF_INFLATE_ALLOWANCE / PSF_CODED_BLOCK_COST));
    write_libraries(folder);
    test_write_file(folder, "chunks.usf", chunks(2 * SR64_MAX_CHUNKS));
    test_write_file(folder, "tag-size.dsf", tags(FORMAT_MAX_FILE_SIZE / 16));
    test_write_file(folder, "tag-count.dsf", tags(PSF_MAX_TAG_BYTES / 8));
    test_write_file(folder, "tracks.nsfe", playlist(FORMAT_MAX_FILE_SIZE / 2));
    test_write_file(folder, "length.dsf",
                    test_psf(PSF_VERSION_DREAMCAST, NULL, 0, "ARM7", 4, "length=9999:00:00"));
}
