/* The SSF and DSF loaders. */
#include "emu/sega/dreamcast.h"
#include "emu/sega/saturn.h"
#include "formats/psf/psf.h"
#include "tests/samples/samples.h"
#include "tests/support/support.h"

typedef struct {
    guint8 version;
    guint32 ram_size;
    GBytes *(*sample)(const char *tags);
} Console;

static GBytes *image(const Console *console, guint32 address, const char *text, const char *tags)
{
    guint8 program[64];
    store_le32(program, address);
    g_strlcpy((char *)program + 4, text, sizeof program - 4);
    return test_psf(console->version, NULL, 0, program, 4 + strlen(text), tags);
}

static void assert_ram(const Song *song, guint32 address, const void *bytes, gsize size)
{
    Machine *machine = test_boot(song, 0);
    g_assert_cmpmem(((Board *)machine)->chip->ram.bytes + address, size, bytes, size);
    machine_destroy(machine);
}

static void test_layers(gconstpointer console)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "one.lib", image(console, 0x101, "11111111", NULL));
    test_folder_add(folder, "song", image(console, 0x103, "ssss", "_lib=ONE.lib\n_lib2=two.lib\n"));
    test_folder_add(folder, "two.lib", image(console, 0x105, "2", NULL));
    g_autoptr(Song) song = test_folder_load(folder, "song", NULL);
    g_assert_cmpuint(song->warnings->len, ==, 0);
    assert_ram(song, 0x100, "\00011ss2s11", 10);
}

static void test_end_of_ram(gconstpointer data)
{
    const Console *console = data;
    guint32 last_four = console->ram_size - 4;
    g_autoptr(Song) exact = test_load("exact", image(console, last_four, "abcd", NULL));
    g_assert_cmpuint(exact->warnings->len, ==, 0);
    assert_ram(exact, last_four, "abcd", 4);

    g_autoptr(Song) over = test_load("over", image(console, last_four, "abcdefg", NULL));
    g_assert_cmpuint(over->warnings->len, ==, 1);
    g_assert_cmpstr(over->warnings->pdata[0], ==,
                    "\"over\" runs past the end of sound RAM, so its last 3 bytes are left out.");
    assert_ram(over, last_four, "abcd", 5);
    assert_ram(over, 0, "\0\0", 3);

    g_autoptr(Song) beyond = test_load("beyond", image(console, 0xFFFFFFFE, "abcd", NULL));
    g_assert_cmpuint(beyond->warnings->len, ==, 1);
    assert_ram(beyond, 0, "\0\0", 3);
}

static void test_no_load_address(gconstpointer data)
{
    const Console *console = data;
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "short", test_psf(console->version, NULL, 0, "abc", 3, NULL));
    test_folder_add(folder, "empty", test_psf(console->version, NULL, 0, NULL, 0, NULL));
    test_folder_add(folder, "user", image(console, 0, "a", "_lib=short\n"));
    test_folder_assert_refused(folder, "short", "no load address");
    test_folder_assert_refused(folder, "empty", "no load address");
    test_folder_assert_refused(folder, "user", "\"short\" is damaged");

    test_folder_add(folder, "lib", image(console, 8, "a", NULL));
    test_folder_add(folder, "tags", test_psf(console->version, NULL, 0, NULL, 0, "_lib=lib\n"));
    g_autoptr(Song) song = test_folder_load(folder, "tags", NULL);
    assert_ram(song, 8, "a", 1);
}

static void test_sample(gconstpointer data)
{
    const Console *console = data;
    g_autoptr(Song) song = test_load("sample", console->sample("length=2\n"));
    Machine *machine = test_boot(song, 0);
    g_assert_cmpuint(machine->rate, ==, 44100);
    g_autofree gint16 *first = test_render(machine, 4096), *second = test_render(machine, 4096);
    g_assert_cmpfloat(test_tone(first, 4096, 0, 441, 44100), >, 9000);
    g_assert_cmpfloat(test_tone(second, 4096, 1, 441.0 * (1024 + 0x50) / 1024, 44100), >, 9000);
    machine_destroy(machine);
    test_assert_deterministic(song, 0, 20000);
}

static void test_dsd_is_not_ours(void)
{
    static const guint8 dsd[32] = "DSD \x1C";
    g_assert_null(format_detect(dsd, sizeof dsd));
}

int main(int argc, char **argv)
{
    static const Console saturn = {PSF_VERSION_SATURN, SATURN_RAM_SIZE, sample_ssf};
    static const Console dreamcast = {PSF_VERSION_DREAMCAST, DREAMCAST_RAM_SIZE, sample_dsf};
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/ssf/layers", &saturn, test_layers);
    g_test_add_data_func("/ssf/end-of-ram", &saturn, test_end_of_ram);
    g_test_add_data_func("/ssf/no-load-address", &saturn, test_no_load_address);
    g_test_add_data_func("/ssf/sample", &saturn, test_sample);
    g_test_add_data_func("/dsf/layers", &dreamcast, test_layers);
    g_test_add_data_func("/dsf/end-of-ram", &dreamcast, test_end_of_ram);
    g_test_add_data_func("/dsf/no-load-address", &dreamcast, test_no_load_address);
    g_test_add_data_func("/dsf/sample", &dreamcast, test_sample);
    g_test_add_func("/dsf/dsd-is-not-ours", test_dsd_is_not_ours);
    return g_test_run();
}
