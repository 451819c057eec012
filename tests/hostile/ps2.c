#include "formats/psf/inflate.h"
#include "formats/psf2/filesystem.h"
#include "tests/emu/ps2/module.h"
#include "tests/emu/ps2/ordinals.h"
#include "tests/emu/ps2/spu2.h"
#include "tests/hostile/hostile.h"

enum { UNROLLED = 64, VOICES = 24, PITCH = 4, ADSR1 = 6 };

/* Every voice at the top pitch, each modulated by the last, with reverb and the interrupt armed. */
static void load_spu2(TestModule *m)
{
    for (guint core = 0; core < 2; core++) {
        poke(m, SPU2(core, SPU2_ESA), 0xE, 2);
        poke(m, SPU2(core, SPU2_IRQA), 0xD, 2);
        poke(m, SPU2(core, SPU2_ATTR), 0x8000 | ATTR_REVERB | ATTR_IRQ, 2);
        for (guint voice = 0; voice < VOICES * SPU2_VOICE_STRIDE; voice += SPU2_VOICE_STRIDE) {
            poke(m, SPU2(core, voice), 0x8010, 2);
            poke(m, SPU2(core, voice + PITCH), 0x3FFF, 2);
            poke(m, SPU2(core, voice + ADSR1), 0x000F, 2);
        }
        poke(m, SPU2(core, SPU2_PMON), UINT32_MAX, 4);
        poke(m, SPU2(core, SPU2_KON), UINT32_MAX, 4);
    }
}

static TestModule *start(void)
{
    TestModule *m = module_new();
    begin(m);
    load_spu2(m);
    return m;
}

static GBytes *hammer(TestModule *m, guint32 address, guint32 value)
{
    MipsAsm *code = module_code(m);
    mips_li(code, R_S0, address);
    mips_li(code, R_S1, value);
    guint32 loop = mips_here(code);
    for (int i = 0; i < UNROLLED; i++)
        MIPS(code, SW(R_S1, 0, R_S0));
    mips_branch(code, BEQ(R_ZERO, R_ZERO, 0), loop);
    return module_pack(m, NULL, NULL);
}

static GBytes *dma(guint32 size)
{
    TestModule *m = start();
    poke(m, DMA(0) + 4, size, 4);
    return hammer(m, DMA(0) + 8, TO_SPU2);
}

static GBytes *interrupts(void)
{
    TestModule *m = module_new();
    Value tick = begin(m);
    end(m, 1);
    begin(m);
    load_spu2(m);
    Value timer = CALL(m, AllocHardTimer, 1, 32, 1);
    CALL(m, SetTimerHandler, timer, 1, tick, 0);
    CALL(m, SetupHardTimer, timer, 1, 0, 1);
    CALL(m, StartHardTimer, timer);
    end(m, 0);
    return module_pack(m, NULL, NULL);
}

/* Loads as a module, over and over, a file that is as slow to unpack as one may be: random letters,
 * behind empty blocks of deflate that use up the rest of what one read allows. */
static GBytes *unpacking(guint size, guint blocks)
{
    enum { LETTERS_TO_A_DEFLATE_BLOCK = 16000 };
    TestModule *m = start();
    Value names[] = {TEXT(m, "a:one"), TEXT(m, "a:two"), TEXT(m, "a:three")};
    guint32 loop = mips_here(module_code(m));
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        CALL(m, LoadStartModule, names[i], 0, 0, 0);
    mips_branch(module_code(m), BEQ(R_ZERO, R_ZERO, 0), loop);

    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint8 *letters = g_malloc(size);
    for (gsize i = 0; i < size; i++)
        letters[i] = g_rand_int(random) % 0x80;
    g_autoptr(GBytes) bytes = g_bytes_new_take(letters, size);
    const PackedFile files[] = {{PS2_BOOT_MODULE, module_finish(m), 0},
                                {"one", g_bytes_ref(bytes), size / blocks},
                                {"two", g_bytes_ref(bytes), size / blocks},
                                {"three", g_bytes_ref(bytes), size / blocks},
                                {0}};
    guint spare = (PSF2_READ_ALLOWANCE - size) / PSF_CODED_BLOCK_COST;
    return pack_slow_psf2(files, (spare - size / LETTERS_TO_A_DEFLATE_BLOCK) / blocks - 1);
}

void storms_write_ps2(const char *folder)
{
    test_write_file(folder, "keys.psf2", hammer(start(), SPU2(0, SPU2_KON), UINT32_MAX));
    test_write_file(folder, "least-dma.psf2", dma(0x10001));
    test_write_file(folder, "most-dma.psf2", dma(UINT32_MAX));
    test_write_file(folder, "interrupts.psf2", interrupts());
    test_write_file(folder, "small-blocks.psf2", unpacking(1 << 16, 256));
    test_write_file(folder, "large-blocks.psf2", unpacking(PS2_MAX_MODULE_SIZE, 2));
}
