/* The PSF2 file system: merging, reading, and refusing what is damaged. */
#include "formats/psf/inflate.h"
#include "formats/psf2/filesystem.h"
#include "tests/emu/ps2/module.h"
#include "tests/emu/ps2/ordinals.h"

enum { FIRST_ENTRY = 4, ENTRY_SIZE = 48, OFFSET = 36, SIZE = 40, BLOCK_SIZE = 44 };

static GBytes *idle_module(void)
{
    TestModule *m = module_new();
    begin(m);
    end(m, 0);
    return module_finish(m);
}

/* NULL if there is no such file. */
static GBytes *read_file(const Song *song, const char *path)
{
    const Ps2Image *image = song->image;
    const Ps2Node *node = ps2_find(image, path);
    if (!node || node->is_folder)
        return NULL;
    Ps2Reader *reader = image->new_reader(image);
    guint8 *data = g_malloc(node->size);
    uint64_t work = 0;
    g_assert_null(reader->read(reader, node - image->nodes, 0, data, node->size, &work));
    reader->destroy(reader);
    return g_bytes_new_take(data, node->size);
}

static void assert_file(const Song *song, const char *path, const char *text)
{
    g_autoptr(GBytes) bytes = read_file(song, path);
    g_assert_cmpint(bytes != NULL, ==, text != NULL);
    if (bytes && text)
        g_assert_cmpmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), text, strlen(text));
}

static void test_names(void)
{
#define LONGEST "123456789012345678901234567890123456"
    PackedFile files[] = {{"PSF2.IRX", idle_module(), 0},     {"A/b/Deep", pack_text("deep"), 0},
                          {"A/empty", pack_text(""), 0},      {LONGEST, pack_text("long"), 0},
                          {"disc;1", pack_text("marked"), 0}, {0}};
    g_autoptr(Song) song = test_load("names.psf2", pack_psf2(files, NULL));
    assert_file(song, "a/B/DEEP", "deep");
    assert_file(song, "\\a:b//deep", "deep");
    assert_file(song, "a/./b/../b/deep;1", "deep");
    assert_file(song, "../../a/empty", "");
    assert_file(song, LONGEST, "long");
    assert_file(song, "DISC;1", "marked");
    assert_file(song, LONGEST "7", NULL);
    assert_file(song, "a/b/deep/x", NULL);
    assert_file(song, "deep", NULL);
}

static void test_random_reads(void)
{
    enum { LENGTH = 5000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    guint8 data[LENGTH], copy[LENGTH];
    for (gsize i = 0; i < LENGTH; i++)
        data[i] = g_rand_int(random);

    static const guint32 block_sizes[] = {1, 7, 1000, LENGTH, G_MAXUINT32};
    for (gsize i = 0; i < G_N_ELEMENTS(block_sizes); i++) {
        PackedFile files[] = {{"psf2.irx", idle_module(), 0},
                              {"data", g_bytes_new(data, LENGTH), block_sizes[i]},
                              {0}};
        g_autoptr(Song) song = test_load("reads.psf2", pack_psf2(files, NULL));
        const Ps2Image *image = song->image;
        Ps2Reader *reader = image->new_reader(image);
        for (int round = 0; round < 40; round++) {
            guint32 offset = g_rand_int_range(random, 0, LENGTH);
            guint32 size = g_rand_int_range(random, 0, LENGTH - offset + 1);
            uint64_t work = 0;
            g_assert_null(reader->read(reader, ps2_find(image, "data") - image->nodes, offset, copy,
                                       size, &work));
            g_assert_cmpmem(copy, size, data + offset, size);
        }
        reader->destroy(reader);
    }
}

static void test_libraries(void)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "base.psf2lib",
                    pack_psf2((PackedFile[]){{"psf2.irx", idle_module(), 0},
                                             {"one", pack_text("base"), 0},
                                             {"both/base", pack_text("kept"), 0},
                                             {"both/song", pack_text("base"), 0},
                                             {"was-folder/x", pack_text("base"), 0},
                                             {"was-file", pack_text("base"), 0},
                                             {0}},
                              "_refresh=50"));
    test_folder_add(
        folder, "first.psf2lib",
        pack_psf2(
            (PackedFile[]){{"ONE", pack_text("first"), 0}, {"two", pack_text("first"), 0}, {0}},
            "_lib=base.psf2lib"));
    test_folder_add(
        folder, "second.psf2lib",
        pack_psf2(
            (PackedFile[]){{"two", pack_text("second"), 0}, {"three", pack_text("second"), 0}, {0}},
            NULL));
    test_folder_add(folder, "song.minipsf2",
                    pack_psf2((PackedFile[]){{"three", pack_text("song"), 0},
                                             {"Both/song", pack_text("song"), 0},
                                             {"was-folder", pack_text("song"), 0},
                                             {"was-file/x", pack_text("song"), 0},
                                             {0}},
                              "_lib=first.psf2lib\n_lib2=second.psf2lib"));
    g_autoptr(Song) song = test_folder_load(folder, "song.minipsf2", NULL);
    assert_file(song, "one", "first");
    assert_file(song, "two", "second");
    assert_file(song, "three", "song");
    assert_file(song, "both/base", "kept");
    assert_file(song, "both/song", "song");
    assert_file(song, "was-folder", "song");
    assert_file(song, "was-file/x", "song");
    g_assert_cmpuint(((const Ps2Image *)song->image)->refresh, ==, 50);

    test_folder_add(folder, "bare.minipsf2",
                    test_psf(PSF_VERSION_PS2, NULL, 0, NULL, 0, "_lib=base.psf2lib"));
    g_autoptr(Song) bare = test_folder_load(folder, "bare.minipsf2", NULL);
    assert_file(bare, "one", "base");

    test_folder_add(folder, "lost.minipsf2", pack_psf2((PackedFile[]){{0}}, "_lib=Gone.psf2lib"));
    test_folder_assert_refused(folder, "lost.minipsf2", "Gone.psf2lib");
}

static void assert_refused(GByteArray *area, const char *words)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "bad.psf2",
                    test_psf(PSF_VERSION_PS2, area->data, area->len, NULL, 0, NULL));
    test_folder_assert_refused(folder, "bad.psf2", words);
    g_byte_array_unref(area);
}

static GByteArray *only(const char *name, GBytes *bytes, guint32 block_size)
{
    return pack_filesystem((PackedFile[]){{name, bytes, block_size}, {0}});
}

static void test_damage(void)
{
    enum { TABLE = FIRST_ENTRY + ENTRY_SIZE };
    static const struct {
        guint at;
        guint32 value;
        const char *words;
    } cases[] = {
        {0, 0x10000000, "a folder inside it runs past the end"},
        {FIRST_ENTRY, 0, "has no name"},
        {FIRST_ENTRY, 'x', "has no psf2.irx"},
        {FIRST_ENTRY + OFFSET, FIRST_ENTRY,
         "\"psf2.irx\" inside it has an offset that points back"},
        {FIRST_ENTRY + OFFSET, 0xFFFFFFF0, "points outside"},
        {FIRST_ENTRY + SIZE, 0x7FFFFFFF, "block table that runs past the end"},
        {FIRST_ENTRY + SIZE, 0x80000000, "2 GiB"},
        {FIRST_ENTRY + SIZE, 100, "compressed data is damaged"},
        {FIRST_ENTRY + SIZE, 32768, "compressed data is damaged"},
        {FIRST_ENTRY + BLOCK_SIZE, 0, "block size of zero"},
        {TABLE, 0xFFFFFFFF, "block that runs past the end"},
        {TABLE, 10, "compressed data is damaged"},
        {TABLE + 20, 0x55555555, "compressed data is damaged"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GByteArray *area = only("psf2.irx", idle_module(), 0);
        store_le32(area->data + cases[i].at, cases[i].value);
        assert_refused(area, cases[i].words);
    }

    assert_refused(only("psf2.irx", pack_text("not a program"), 0), "not an IOP module");
    g_autoptr(GBytes) whole = idle_module();
    assert_refused(only("psf2.irx", g_bytes_new_from_bytes(whole, 0, 1000), 0), "cut short");

    GByteArray *area = only("x", pack_text("x"), G_MAXUINT32);
    store_le32(area->data + FIRST_ENTRY + SIZE, PSF2_MAX_BLOCK_SIZE + 1);
    assert_refused(area, "block size of more than");
}

/* Each folder has `width` subfolders, which are all the same one. */
static GByteArray *nest(guint depth, guint width)
{
    guint size = FIRST_ENTRY + width * ENTRY_SIZE;
    GByteArray *area = g_byte_array_new_take(g_malloc0((depth + 1) * size), (depth + 1) * size);
    for (guint level = 0; level < depth; level++) {
        store_le32(area->data + level * size, width);
        for (guint i = 0; i < width; i++) {
            guint8 *entry = area->data + level * size + FIRST_ENTRY + i * ENTRY_SIZE;
            entry[0] = 'a' + i;
            store_le32(entry + OFFSET, (level + 1) * size);
        }
    }
    return area;
}

static void test_bombs(void)
{
    assert_refused(nest(1000, 1), "too deeply");
    assert_refused(nest(100, 2), "more than 65536 files and folders");
}

/* A read at the limit passes and one past it fails, whether or not its blocks are cached. */
static void test_pieces(void)
{
    enum { SIZE_OF_BLOCK = 100, EMPTY_BLOCKS = PSF2_READ_ALLOWANCE / PSF_CODED_BLOCK_COST / 2 };
    guint8 data[3 * SIZE_OF_BLOCK] = {0};
    PackedFile files[] = {
        {"psf2.irx", idle_module(), 0}, {"x", g_bytes_new(data, sizeof data), SIZE_OF_BLOCK}, {0}};
    g_autoptr(Song) song = test_load("slow.psf2", pack_slow_psf2(files, EMPTY_BLOCKS));
    const Ps2Image *image = song->image;
    guint32 node = ps2_find(image, "x") - image->nodes;
    Ps2Reader *reader = image->new_reader(image);
    uint64_t work = 0;
    for (int round = 0; round < 2; round++) {
        g_assert_cmpstr(reader->read(reader, node, 0, data, sizeof data, &work), ==,
                        "takes too much unpacking");
        g_assert_null(reader->read(reader, node, SIZE_OF_BLOCK, data, 2 * SIZE_OF_BLOCK, &work));
    }
    reader->destroy(reader);
}

/* Other files are inflated only when the driver reads them. */
static void test_late_damage(void)
{
    TestModule *m = module_new();
    begin(m);
    CALL(m, Read, CALL(m, Open, TEXT(m, "a:bank"), 1), 0x100000, 4);
    end(m, 0);
    g_autoptr(GByteArray) area = pack_filesystem(
        (PackedFile[]){{"psf2.irx", module_finish(m), 0}, {"bank", pack_text("data"), 0}, {0}});
    area->data[area->len - 1] ^= 1;

    g_autoptr(Song) song =
        test_load("late.psf2", test_psf(PSF_VERSION_PS2, area->data, area->len, NULL, 0, NULL));
    Machine *machine = test_boot(song, 0);
    machine->ops->skip(machine, MACHINE_MAX_FRAMES);
    g_assert_cmpstr(machine->failure, ==, "the compressed data of \"bank\" inside it is damaged.");
    machine_destroy(machine);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/psf2/names", test_names);
    g_test_add_func("/psf2/random-reads", test_random_reads);
    g_test_add_func("/psf2/libraries", test_libraries);
    g_test_add_func("/psf2/damage", test_damage);
    g_test_add_func("/psf2/bombs", test_bombs);
    g_test_add_func("/psf2/pieces", test_pieces);
    g_test_add_func("/psf2/late-damage", test_late_damage);
    return g_test_run();
}
