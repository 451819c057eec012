/* The container and the library walk, on files whose programs are one letter each. */
#include "formats/psf/psf.h"

#include <string.h>

#include "formats/psf/container.h"
#include "tests/support/support.h"

typedef struct {
    TestFolder *folder;
    PsfKind kind;
    Song *song;
    PsfSet *set;
    GError *error;
} Fixture;

static void unload(Fixture *f)
{
    g_clear_pointer(&f->set, psf_set_free);
    g_clear_pointer(&f->song, song_free);
    g_clear_error(&f->error);
}

static void set_up(Fixture *f, G_GNUC_UNUSED gconstpointer unused)
{
    f->folder = test_folder_new();
    f->kind = (PsfKind){PSF_VERSION_PS1, PSF_ORDER_PROGRAM, 64};
}

static void tear_down(Fixture *f, G_GNUC_UNUSED gconstpointer unused)
{
    unload(f);
    test_folder_free(f->folder);
}

static GBytes *psf(const char *program, const char *tags)
{
    return test_psf(PSF_VERSION_PS1, NULL, 0, program, strlen(program), tags);
}

static void add(Fixture *f, const char *path, const char *program, const char *tags)
{
    test_folder_add(f->folder, path, psf(program, tags));
}

static void load(Fixture *f, const char *path)
{
    unload(f);
    Opener *opener = &f->folder->opener;
    g_autoptr(File) file = opener->open_setting(opener, path, NULL, G_MAXSIZE, NULL);
    f->song = song_new(file->name);
    f->set = psf_set_load(&f->kind, f->song, file, &f->folder->options, &f->error);
}

static void load_song(Fixture *f, const char *tags)
{
    add(f, "song.psf", "S", tags);
    load(f, "song.psf");
}

static void assert_layers(const Fixture *f, const char *wanted)
{
    g_assert_no_error(f->error);
    g_autoptr(GString) order = g_string_new(NULL);
    for (guint i = 0; i < f->set->layers->len; i++) {
        const PsfFile *layer = g_ptr_array_index(f->set->layers, i);
        gsize size = 0;
        const char *program = g_bytes_get_data(layer->program, &size);
        g_string_append_len(order, program, (gssize)size);
    }
    g_assert_cmpstr(order->str, ==, wanted);
}

static void assert_refused(const Fixture *f, const char *words)
{
    g_assert_null(f->set);
    if (!strstr(f->error->message, words))
        g_error("'%s' lacks \"%s\"", f->error->message, words);
}

#define ASSERT_TAG(name, value) g_assert_cmpstr(tags_get(f->song->tags, name), ==, value)
#define TEST(name) static void name(Fixture *f, G_GNUC_UNUSED gconstpointer unused)

TEST(layers_libraries_in_order)
{
    add(f, "one.psflib", "1", "_lib=sub\\base.psflib\n_lib2=extra.psflib");
    add(f, "sub/base.psflib", "B", "_lib=../root.psflib");
    add(f, "root.psflib", "R", NULL);
    add(f, "extra.psflib", "X", NULL);
    add(f, "two.psflib", "2", "_lib=extra.psflib");
    add(f, "three.psflib", "3", NULL);
    const char *tags = "_lib3=three.psflib\n_Lib=ONE.psflib\n_lib2=two.psflib\n_lib5=absent\n";
    load_song(f, tags);
    assert_layers(f, "RB1XSX23");
    g_assert_true(f->set->top == g_ptr_array_index(f->set->layers, 4));

    f->kind.order = PSF_ORDER_FILESYSTEM;
    load_song(f, tags);
    assert_layers(f, "RBX1X23S");
    load_song(f, "_lib=\n_lib2=three.psflib");
    assert_layers(f, "3S");
}

TEST(takes_the_first_refresh)
{
    add(f, "a.psflib", "A", "_lib=b.psflib\n_enablecompare=");
    add(f, "b.psflib", "B", "_refresh=60");
    add(f, "c.psflib", "C", "_refresh=50");
    load_song(f, "_lib=a.psflib\n_refresh=50");
    g_assert_cmpuint(f->set->refresh, ==, 50);
    load_song(f, "_lib2=c.psflib\n_lib=a.psflib");
    g_assert_cmpuint(f->set->refresh, ==, 60);
    g_assert_true(psf_set_has_tag(f->set, "_enableCOMPARE"));
    load_song(f, "_refresh=75\n_vrefresh=50");
    g_assert_cmpuint(f->set->refresh, ==, 0);
    g_assert_cmpuint(f->song->warnings->len, ==, 1);
}

TEST(reads_the_tag_grammar)
{
    load_song(f,
              "\xEF\xBB\xBF TITLE \t=\x01 A = B \r\n\r\nno equals\n=x\ncomment=one\r\ncomment=\r\n"
              "comment=two\n$format=PSF\npsfby=me\nlength=1:02,5\nfade=3\nvolume=-0,5\n_x=1\n"
              "title=A = B\ntracknumber=4");
    ASSERT_TAG(TAG_TITLE, "A = B");
    ASSERT_TAG(TAG_COMMENT, "one\n\ntwo");
    ASSERT_TAG("$format", "PSF");
    ASSERT_TAG(TAG_RIPPER, "me");
    ASSERT_TAG(TAG_TRACK, "4");
    g_assert_cmpuint(f->song->tags->len, ==, 5);
    g_assert_cmpint(song_track(f->song, 0)->length, ==, 62500000000);
    g_assert_cmpint(song_track(f->song, 0)->fade, ==, 3000000000);
    g_assert_cmpfloat(f->song->volume, ==, -0.5);
    g_assert_cmpuint(f->song->warnings->len, ==, 0);

    load_song(f, "title=old\rartist=Mac\r");
    ASSERT_TAG(TAG_ARTIST, "Mac");
    load_song(f, "length=soon\nvolume=loud");
    g_assert_cmpint(song_track(f->song, 0)->length, ==, SONG_TIME_UNSET);
    g_assert_cmpfloat(f->song->volume, ==, 1);
    g_assert_cmpuint(f->song->warnings->len, ==, 2);
}

TEST(decodes_tags)
{
    load_song(f, "title=\x90\xED\x93\xAC\nartist=Saëns");
    ASSERT_TAG(TAG_TITLE, "戦闘");
    ASSERT_TAG(TAG_ARTIST, "Saëns");
    load_song(f, "utf8=1\ntitle=Pok\xE9mon");
    ASSERT_TAG(TAG_TITLE, "Pokémon");

    f->folder->options.tag_encoding = "KOI8-R";
    load_song(f, "title=\xED\xC9\xD2");
    ASSERT_TAG(TAG_TITLE, "Мир");
    load_song(f, "utf8=1\ntitle=Мир");
    ASSERT_TAG(TAG_TITLE, "Мир");
}

TEST(finds_libraries_named_in_other_encodings)
{
    add(f, "ソロ/表.psflib", "J", NULL);
    add(f, "café.psflib", "W", NULL);
    load_song(f, "_lib=\x83\x5C\x83\x8D\\\x95\x5C.psflib\n_lib2=caf\xE9.psflib");
    assert_layers(f, "JSW");
}

TEST(refuses_bad_libraries)
{
    load_song(f, "_lib=Gone 7.psflib");
    g_assert_cmpstr(f->error->message, ==,
                    "\"Gone 7.psflib\" is missing: it must be in the same folder as this song.");

    static const char *const absolute[] = {"_lib=/a.psflib", "_lib=C:\\a.psflib",
                                           "_lib=\\\\host\\a", "_lib=file:a.psflib",
                                           "_lib=smb://localhost/a.psflib"};
    add(f, "a.psflib", "A", "_lib=song.psf");
    for (gsize i = 0; i < G_N_ELEMENTS(absolute); i++) {
        load_song(f, absolute[i]);
        assert_refused(f, "absolute path or URI");
    }
    add(f, "Disc1: Intro.psflib", "D", NULL);
    load_song(f, "_lib=Disc1: Intro.psflib");
    assert_layers(f, "DS");

    load_song(f, "_lib=a.psflib");
    assert_refused(f, "cycle");
    load(f, "a.psflib");
    assert_refused(f, "\"a.psflib\" is a library");
    test_folder_add(f->folder, "b.psflib", test_psf(0x22, NULL, 0, "G", 1, NULL));
    load_song(f, "_lib=b.psflib");
    assert_refused(f, "\"b.psflib\" is a library for another console");
    test_folder_add(f->folder, "b.psflib", g_bytes_new_static("<html>", 6));
    load_song(f, "_lib=b.psflib");
    assert_refused(f, "\"b.psflib\" is not a PSF library");
}

TEST(limits_depth_and_fan_out)
{
    for (int i = 0; i <= 10; i++) {
        g_autofree char *path = g_strdup_printf("%d", i);
        g_autofree char *chain = g_strdup_printf("_lib=%d", i + 1);
        add(f, path, "L", i < 10 ? chain : NULL);
        g_autofree char *tree = g_strdup_printf("t%d", i);
        g_autofree char *branches = g_strdup_printf("_lib=t%d\n_lib2=t%d", i + 1, i + 1);
        add(f, tree, "T", i < 10 ? branches : NULL);
    }
    load_song(f, "_lib=1");
    assert_layers(f, "LLLLLLLLLLS");
    load_song(f, "_lib=0");
    assert_refused(f, "depth limit of 10");
    load_song(f, "_lib=t1");
    assert_refused(f, "too many libraries");
}

TEST(refuses_damage)
{
    g_autoptr(GBytes) whole = psf("a program", NULL);
    for (gsize size = 4; size < g_bytes_get_size(whole); size++) {
        test_folder_add(f->folder, "cut.psf", g_bytes_new(g_bytes_get_data(whole, NULL), size));
        load(f, "cut.psf");
        assert_refused(f, "\"cut.psf\" is truncated");
    }

    GByteArray *corrupt = g_bytes_unref_to_array(psf("a program", NULL));
    corrupt->data[corrupt->len - 1] ^= 1;
    test_folder_add(f->folder, "bad.psf", g_byte_array_free_to_bytes(corrupt));
    load(f, "bad.psf");
    assert_refused(f, "corrupt");

    f->kind.max_program = 9;
    add(f, "big.psf", "123456789", NULL);
    load(f, "big.psf");
    assert_layers(f, "123456789");
    add(f, "big.psf", "1234567890", NULL);
    load(f, "big.psf");
    assert_refused(f, "oversized");

    g_autofree char *flood = g_strnfill(300 << 10, 'x');
    load_song(f, flood);
    assert_refused(f, "too much tag data");
}

/* Blocks of deflate that hold nothing are counted over the song and its libraries together. */
TEST(limits_unpacking)
{
    g_autoptr(GByteArray) packed = g_byte_array_new();
    test_deflate(packed, "L", 1, PSF_INFLATE_ALLOWANCE / PSF_CODED_BLOCK_COST / 2);
    test_folder_add(f->folder, "slow", test_packed_psf(PSF_VERSION_PS1, NULL, 0, packed, NULL));
    load_song(f, "_lib=slow\n_lib2=slow");
    assert_layers(f, "LSL");
    load_song(f, "_lib=slow\n_lib2=slow\n_lib3=slow");
    assert_refused(f, "\"slow\" takes too much unpacking");
}

TEST(stops_inflating_when_cancelled)
{
    f->folder->opener.is_cancelled = test_always_cancelled;
    load_song(f, NULL);
    g_assert_error(f->error, FORMAT_ERROR, FORMAT_ERROR_CANCELLED);
}

TEST(plays_past_a_wrong_crc)
{
    GByteArray *file = g_bytes_unref_to_array(psf("S", NULL));
    file->data[PSF_PROGRAM_CRC] ^= 1;
    test_folder_add(f->folder, "song.psf", g_byte_array_free_to_bytes(file));
    load(f, "song.psf");
    assert_layers(f, "S");
    g_assert_cmpuint(f->song->warnings->len, ==, 1);
    g_assert_nonnull(strstr(g_ptr_array_index(f->song->warnings, 0), "CRC"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
#define ADD(name) g_test_add("/psf/" #name, Fixture, NULL, set_up, name, tear_down)
    ADD(layers_libraries_in_order);
    ADD(takes_the_first_refresh);
    ADD(reads_the_tag_grammar);
    ADD(decodes_tags);
    ADD(finds_libraries_named_in_other_encodings);
    ADD(refuses_bad_libraries);
    ADD(limits_depth_and_fan_out);
    ADD(refuses_damage);
    ADD(limits_unpacking);
    ADD(stops_inflating_when_cancelled);
    ADD(plays_past_a_wrong_crc);
    return g_test_run();
}
