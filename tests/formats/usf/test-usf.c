/* The USF loader: SR64, the save state's layout, libraries, and what it refuses. */
#include "formats/psf/psf.h"
#include "formats/usf/sr64.h"
#include "tests/emu/n64/rip.h"

#define LIBRARY "_lib=game.usflib"

static GBytes *container(const void *area, gsize size, const char *tags)
{
    return test_psf(PSF_VERSION_N64, area, size, NULL, 0, tags);
}

typedef enum { ROM, STATE } Part;

/* A file with one chunk. */
static GBytes *patch(Part part, guint32 offset, const char *data, const char *tags)
{
    g_autoptr(GByteArray) area = g_byte_array_new();
    for (Part each = ROM; each <= STATE; each++) {
        if (each == part) {
            sr64_begin(area);
            sr64_chunk(area, offset, data, strlen(data));
        }
        sr64_end(area);
    }
    return container(area->data, area->len, tags);
}

static void test_layout(void)
{
    for (guint32 size = 4 << 20; size <= 8 << 20; size *= 2) {
        g_autofree Rip *rip = rip_new();
        MipsAsm *code = &rip->code;
        rip_set(rip, SAVE_STATE_RDRAM_SIZE, size);
        rip_set(rip, SAVE_STATE_GPR + 8 * R_A0 + 4, 1);
        rip_set(rip, SAVE_STATE_HI, 2);
        rip_set(rip, SAVE_STATE_LO, 3);
        rip_set(rip, SAVE_STATE_FPR + 8 * 2 + 4, 4); /* f3, with Status.FR clear */
        rip_set(rip, SAVE_STATE_FCR31, VR4300_FCR31_FLUSH);
        rip_set(rip, SAVE_STATE_PIF_RAM + 4, 5);
        rip_set(rip, SAVE_STATE_SP_PC, 0x04001008);
        store_le32(rip->sp_memory, 6);
        MIPS(&rip->imem, 7);
        MIPS(&rip->data, 8);

        /* The last TLB entry maps the data, though the word that says it is in use is lost. */
        guint32 entry = SAVE_STATE_TLB + 31 * SAVE_STATE_TLB_ENTRY_SIZE;
        rip_set(rip, entry + 8, 0x70000000);
        rip_set(rip, entry + 16,
                RIP_DATA >> 12 << VR4300_ENTRY_LO_PFN_SHIFT | VR4300_ENTRY_LO_VALID);

        MIPS(code, MIPS_R(MIPS_DSRL32, R_T0, 0, R_A0, 0), MFHI(R_T1), MFLO(R_T2), MFC1(R_T3, 3),
             CFC1(R_T4, 31), LUI(R_T5, 0x7000), LW(R_T5, 0x1000, R_T5));
        for (R3000Register from = R_T0; from <= R_T5; from++)
            rip_report(code, from);
        rip_report_register(code, N64_PIF_RAM, 1);
        rip_report_register(code, N64_SP_MEMORY, 0);
        rip_report_register(code, N64_SP_MEMORY + RSP_MEMORY_SIZE, 0);
        rip_report_register(code, N64_SP_PC, 0);
        rip_poke(code, 6 << 20, 0, 9);
        rip_report_register(code, 6 << 20, 0);
        rip_finish(code);
        RIP_ASSERT(rip, NULL, 1, 2, 3, 4, VR4300_FCR31_FLUSH, 8, 5, 6, 7, 8,
                   size > 6 << 20 ? 9 : 0);
    }
}

/* Single bytes lie in the stored order, over a library that has the tags. */
static void test_libraries(void)
{
    g_autofree Rip *rip = rip_new();
    MIPS(&rip->cartridge, 0x11223344);
    MIPS(&rip->data, 0x55667788);
    rip_set(rip, SAVE_STATE_AI + 4 * AI_LEN, 4);
    rip_report_register(&rip->code, N64_ROM, 0);
    rip_report_register(&rip->code, RIP_DATA, 0);
    rip_report_register(&rip->code, N64_AI, AI_STATUS);
    rip_finish(&rip->code);

    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "game.usflib", rip_file(rip, "_enablefifofull=0"));
    test_folder_add(folder, "rom.usflib", patch(ROM, 1, "\x7A", LIBRARY));
    test_folder_add(folder, "ram.usflib",
                    patch(STATE, SAVE_STATE_RDRAM + RIP_DATA + 3, "\x7B", "_lib=rom.usflib"));
    test_folder_add(folder, "song.miniusf", container(NULL, 0, "_lib=ram.usflib\ntitle=Song"));
    g_autoptr(GError) error = NULL;
    g_autoptr(Song) song = test_folder_load(folder, "song.miniusf", &error);
    g_assert_no_error(error);
    g_assert_cmpstr(tags_get(song->tags, TAG_TITLE), ==, "Song");

    Machine *machine = test_boot(song, 0);
    g_autofree gint16 *samples = test_render(machine, 3);
    const gint16 wanted[] = {0x1122, 0x7A44, 0x7B66, 0x7788, AI_STATUS_BUSY >> 16, 0};
    g_assert_cmpmem(samples, sizeof wanted, wanted, sizeof wanted);
    machine_destroy(machine);
}

static TestFolder *folder_with_library(void)
{
    g_autofree Rip *rip = rip_new();
    TestFolder *folder = test_folder_new();
    test_folder_add(folder, "game.usflib", rip_file(rip, NULL));
    return folder;
}

static void test_rom_stays_sparse(void)
{
    g_autoptr(TestFolder) folder = folder_with_library();
    test_folder_add(folder, "song.miniusf", patch(ROM, N64_MAX_ROM_SIZE - 4, "\1\2\3\4", LIBRARY));
    g_autoptr(Song) song = test_folder_load(folder, "song.miniusf", NULL);
    g_assert_nonnull(song);

    const SparseMemory *rom = &((const N64Image *)song->image)->rom;
    guint pages = 0;
    for (guint i = 0; i < rom->page_count; i++)
        pages += rom->pages[i] != NULL;
    g_assert_cmpuint(pages, ==, 1);
    guint8 end[6];
    sparse_read(rom, N64_MAX_ROM_SIZE - 5, end, sizeof end);
    g_assert_cmpmem(end, sizeof end, "\0\4\3\2\1\0", sizeof end);
}

static void assert_refused(GBytes *file, const char *words)
{
    g_autoptr(TestFolder) folder = folder_with_library();
    test_folder_add(folder, "song.miniusf", file);
    test_folder_assert_refused(folder, "song.miniusf", words);
}

static void test_refusals(void)
{
    assert_refused(patch(ROM, 0, "x", NULL), "has no save state");
    assert_refused(container(NULL, 0, NULL), "has no save state");
    assert_refused(patch(STATE, 0, "x", LIBRARY), "lacks Project64's identifier");
    assert_refused(patch(STATE, SAVE_STATE_RDRAM_SIZE, "\1", LIBRARY), "not 4 or 8 MB");
    assert_refused(patch(ROM, N64_MAX_ROM_SIZE - 1, "xy", LIBRARY), "end of any Nintendo 64 ROM");
    assert_refused(patch(ROM, G_MAXUINT32, "xy", LIBRARY), "past the end");
    assert_refused(patch(STATE, SAVE_STATE_MAX_SIZE, "x", LIBRARY), "past the end of any");
    assert_refused(patch(STATE, SAVE_STATE_OVERHEAD + (4 << 20), "x", LIBRARY), "of its 4 MB save");
    assert_refused(container("\0\0\0\0SR65\0\0\0\0", 12, LIBRARY),
                   "state lacks the SR64 identifier");
}

static void test_too_many_chunks(void)
{
    g_autoptr(GByteArray) area = g_byte_array_new();
    sr64_begin(area);
    for (guint i = 0; i <= SR64_MAX_CHUNKS; i++)
        sr64_chunk(area, 0, "x", 1);
    assert_refused(container(area->data, area->len, NULL), "its ROM in too many chunks");
}

static void test_cancelled(void)
{
    g_autoptr(TestFolder) folder = folder_with_library();
    folder->opener.is_cancelled = test_always_cancelled;
    test_folder_add(folder, "song.miniusf", patch(ROM, 0, "x", LIBRARY));
    test_folder_assert_refused(folder, "song.miniusf", "was cancelled");
}

static void test_every_truncation(void)
{
    g_autoptr(GByteArray) area = g_byte_array_new();
    for (Part part = ROM; part <= STATE; part++) {
        sr64_begin(area);
        sr64_chunk(area, 0x1000, "data", 4);
        sr64_end(area);
    }
    for (guint size = 1; size < area->len; size++)
        assert_refused(container(area->data, size, LIBRARY), "is cut short");
}

static void test_error_names_the_library(void)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, "bad.usflib", patch(ROM, G_MAXUINT32, "x", NULL));
    test_folder_add(folder, "song.miniusf", patch(ROM, 0, "x", "_lib=bad.usflib"));
    test_folder_assert_refused(folder, "song.miniusf", "\"bad.usflib\" is damaged");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/usf/layout", test_layout);
    g_test_add_func("/usf/libraries", test_libraries);
    g_test_add_func("/usf/rom-stays-sparse", test_rom_stays_sparse);
    g_test_add_func("/usf/refusals", test_refusals);
    g_test_add_func("/usf/too-many-chunks", test_too_many_chunks);
    g_test_add_func("/usf/cancelled", test_cancelled);
    g_test_add_func("/usf/every-truncation", test_every_truncation);
    g_test_add_func("/usf/error-names-the-library", test_error_names_the_library);
    return g_test_run();
}
