/* The SPU2 as a driver sees it: DMA, AutoDMA and interrupts. Also the machine's contract. */
#include "emu/ps2/iop.h"
#include "emu/watchdog.h"
#include "tests/emu/ps2/spu2.h"
#include "tests/emu/ps2/trial.h"
#include "tests/samples/samples.h"

#define VOLUME(core, offset) SPU2(0, SPU2_VOLUMES + (core)*SPU2_VOLUMES_STRIDE + (offset))

enum { IRQ_DMA_CORE0 = 0x24, IRQ_DMA_CORE1 = 0x28 };
enum { CYCLES_PER_FRAME = 768, BLOCK_FRAMES = 256, BLOCK_SIZE = 1024 };

static void set_address(TestModule *m, guint core, guint offset, guint32 bytes)
{
    poke(m, SPU2(core, offset), bytes / 2 >> 16, 2);
    poke(m, SPU2(core, offset + 2), bytes / 2 & 0xFFFF, 2);
}

static void test_dma(void)
{
    for (guint core = 0; core < 2; core++) {
        TestModule *m = module_new();
        guint channel = core ? 7 : 4;
        Value data = WORDS(m, 1, 2, 3, 4, 5, 6, 7, 0x00090008), copy = SPACE(m, 32);
        Value handler = begin(m);
        mark(m, ARGUMENT(0));
        end(m, 0); /* which disables it */

        begin(m);
        CALL(m, RegisterIntrHandler, core ? IRQ_DMA_CORE1 : IRQ_DMA_CORE0, 1, handler, 'd');
        CALL(m, EnableIntr, core ? IRQ_DMA_CORE1 : IRQ_DMA_CORE0);
        set_address(m, core, SPU2_TSA, 0x1FFFF0); /* so that it wraps */
        poke(m, SPU2(core, SPU2_ATTR), 0x8020, 2);
        EXPECT(m, CALL(m, SetSliceDMA, channel, data, 4, 2, 1), 1);
        CALL(m, StartDMA, channel);
        EXPECT(m, CALL(m, GetDmaControl, channel), 0x201);
        EXPECT(m, CALL(m, GetDmaAddress, channel), data + 32);
        EXPECT(m, peek(m, SPU2(core, SPU2_STATX), 2), STATX_DMA_REQUEST);
        EXPECT(m, peek(m, SPU2(core, SPU2_TSA + 2), 2), 8);

        set_address(m, !core, SPU2_TSA, 12); /* the cores share their memory */
        EXPECT(m, peek(m, SPU2(!core, SPU2_DATA), 2), 8);
        poke(m, SPU2(!core, SPU2_DATA), 10, 2);
        set_address(m, core, SPU2_TSA, 0x1FFFF0);
        CALL(m, SetSliceDMA, channel, copy, 8, 1, 0);
        CALL(m, StartDMA, channel);
        EXPECT(m, CALL(m, Memcmp, copy, data, 30), 0);
        EXPECT(m, FIELD(copy, 7), 0x000A0008);
        end(m, 0);
        RUN(m, .printed = "d");
    }
}

static gint16 stream_sample(guint frame, guint side)
{
    return (gint16)((side ? -8 : 8) * ((int)frame + 1));
}

/* Streams as libsd does: each interrupt starts the next two blocks. */
static TestModule *streamer(guint core, guint transfers)
{
    TestModule *m = module_new();
    Value left = WORDS(m, transfers);
    Value handler = begin(m);
    poke(m, left, subtract(m, AT(left), 1), 4);
    module_load(m, R_T0, AT(left));
    size_t finished = mips_branch_ahead(module_code(m), BLEZ(R_T0, 0));
    poke(m, DMA(core) + 6, 2 * BLOCK_SIZE / 64, 2);
    poke(m, DMA(core) + 8, TO_SPU2, 4);
    end(m, 1);
    mips_land(module_code(m), finished);
    poke(m, SPU2(core, SPU2_ADMAS), 0, 2); /* with the last block yet to be played */
    end(m, 1);

    begin(m);
    CALL(m, Read, CALL(m, Open, TEXT(m, "a:pcm"), 1), 0x100000, 0x10000);
    CALL(m, RegisterIntrHandler, core ? IRQ_DMA_CORE1 : IRQ_DMA_CORE0, 1, handler, 0);
    CALL(m, EnableIntr, core ? IRQ_DMA_CORE1 : IRQ_DMA_CORE0);
    /* -8000h is the one gain that is exact. */
    for (guint side = 0; side < 4; side += 2) {
        poke(m, VOLUME(core, SPU2_BVOL + side), 0x8000, 2);
        poke(m, VOLUME(0, SPU2_MVOL + side), 0x4000, 2);
        poke(m, VOLUME(1, SPU2_AVOL + side), 0x8000, 2);
        poke(m, VOLUME(1, SPU2_MVOL + side), 0x4000, 2);
    }
    poke(m, SPU2(core, SPU2_ADMAS), 1 << core, 2);
    poke(m, DMA(core), 0x100000, 4);
    poke(m, DMA(core) + 4, 2 * BLOCK_SIZE / 64 << 16 | 16, 4);
    poke(m, DMA(core) + 8, TO_SPU2, 4);
    EXPECT(m, peek(m, DMA(core), 4), 0x100000 + BLOCK_SIZE);
    end(m, 0);
    return m;
}

static GBytes *stream(guint frames)
{
    guint8 *pcm = g_malloc(frames * 4);
    for (guint i = 0; i < frames; i++)
        for (guint side = 0; side < 2; side++)
            store_le16(pcm + i / BLOCK_FRAMES * BLOCK_SIZE + side * BLOCK_SIZE / 2 +
                           i % BLOCK_FRAMES * 2,
                       stream_sample(i, side));
    return g_bytes_new_take(pcm, frames * 4);
}

static void test_auto_dma(void)
{
    enum { TRANSFERS = 6, FRAMES = TRANSFERS * 2 * BLOCK_FRAMES };
    for (guint core = 0; core < 2; core++) {
        g_autofree gint16 *sound =
            module_play(streamer(core, TRANSFERS),
                        (Trial){.files = (PackedFile[]){{"pcm", stream(FRAMES), 0}, {0}}});
        /* It starts with the second block of time, has no gaps, and then falls silent. */
        for (guint i = 0; i < PS2_RATE / 10; i++)
            for (guint side = 0; side < 2; side++)
                g_assert_cmpint(
                    sound[2 * i + side], ==,
                    i - BLOCK_FRAMES < FRAMES ? stream_sample(i - BLOCK_FRAMES, side) / 2 : 0);
    }
}

/* Keys on a voice that loops over four blocks, and takes an interrupt at an address. */
static void check_interrupt(guint32 address, guint period)
{
    TestModule *m = module_new();
    Value times = WORDS(m, 0, 0);
    Value handler = begin(m);
    poke(m, times + 4, AT(times), 4);
    poke(m, times, CALL(m, GetSystemTimeLow, 0), 4);
    EXPECT(m, peek(m, SPU2(0, SPU2_IRQINFO), 2), 8);
    poke(m, SPU2(1, SPU2_ATTR), 0x8000, 2);
    EXPECT(m, peek(m, SPU2(0, SPU2_IRQINFO), 2), 0);
    poke(m, SPU2(1, SPU2_ATTR), 0x8000 | ATTR_IRQ, 2);
    end(m, 1);

    begin(m);
    set_address(m, 0, SPU2_TSA, 0x10000);
    poke(m, SPU2(0, SPU2_DATA), 0x0400, 2);
    set_address(m, 0, SPU2_TSA, 0x10030);
    poke(m, SPU2(0, SPU2_DATA), 0x0300, 2);
    set_address(m, 0, SPU2_VOICE_ADDRESSES + SPU2_SSA, 0x10000);
    poke(m, SPU2(0, 4), 0x1000, 2);
    set_address(m, 1, SPU2_IRQA, address); /* either core's voices can hit it */
    CALL(m, RegisterIntrHandler, IRQ_SPU, 1, handler, 0);
    CALL(m, EnableIntr, IRQ_SPU);
    poke(m, SPU2(1, SPU2_ATTR), 0x8000 | ATTR_IRQ, 2);
    poke(m, SPU2(0, SPU2_KON), 1, 2);
    CALL(m, DelayThread, 45000);
    EXPECT(m, subtract(m, FIELD(times, 0), FIELD(times, 1)), period * CYCLES_PER_FRAME);
    EXPECT(m, peek(m, SPU2(0, SPU2_ENDX), 2), 1);
    EXPECT(m, peek(m, SPU2(0, SPU2_VOICE_ADDRESSES + SPU2_LSAX + 2), 2), 0x8000);
    EXPECT_BETWEEN(m, peek(m, SPU2(0, SPU2_VOICE_ADDRESSES + SPU2_NAX + 2), 2), 0x8000, 0x801F);
    end(m, 0);
    RUN(m, 0);
}

static void test_interrupts(void)
{
    check_interrupt(0x10020, 4 * 28);
    check_interrupt(0x2100, 512); /* in the buffer of core 0's dry mix */
}

static void test_deterministic(void)
{
    g_autoptr(Song) song = test_load("sample.psf2", sample_psf2(NULL));
    test_assert_deterministic(song, 0, PS2_RATE);

    g_autoptr(Song) streamed =
        test_load("stream.psf2",
                  module_pack(streamer(0, 8), (PackedFile[]){{"pcm", stream(4096), 0}, {0}}, NULL));
    test_assert_deterministic(streamed, 0, 4500);
}

static gint16 *play_sample(gboolean exact_reverb, gsize frames)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    folder->options.exact_reverb = exact_reverb;
    test_folder_add(folder, "sample.psf2", sample_psf2(NULL));
    g_autoptr(Song) song = test_folder_load(folder, "sample.psf2", NULL);
    Machine *machine = test_boot(song, 0);
    gint16 *sound = test_render(machine, frames);
    machine_destroy(machine);
    return sound;
}

static void test_reverb_model(void)
{
    enum { FRAMES = 6000 };
    g_autofree gint16 *classic = play_sample(FALSE, FRAMES);
    g_autofree gint16 *exact = play_sample(TRUE, FRAMES);
    g_assert_cmpint(memcmp(classic, exact, FRAMES * 4), !=, 0);
}

/* A guest that asks for far more work than its time pays for makes the call return early. One
 * that yields next to no audio for it is stopped in the end. */
static void check_storm(TestModule *m, guint32 loop, const PackedFile *files, gboolean is_stopped)
{
    mips_branch(module_code(m), BEQ(R_ZERO, R_ZERO, 0), loop);
    g_autoptr(Song) song = test_load("storm.psf2", module_pack(m, files, NULL));
    Machine *machine = test_boot(song, 0);
    g_assert_cmpuint(machine->ops->skip(machine, MACHINE_MAX_FRAMES), <, MACHINE_MAX_FRAMES);
    g_assert_false(machine_failed(machine));

    ((Iop *)machine->state)->work_debt = WATCHDOG_MAX_DEBT;
    for (int call = 0; call < 10 && !machine_failed(machine); call++)
        machine->ops->skip(machine, MACHINE_MAX_FRAMES);
    g_assert_cmpint(strstr(machine->failure, "floods the console") != NULL, ==, is_stopped);
    machine_destroy(machine);
}

static void test_storms(void)
{
    enum { BLOCKS = 5, SIZE = 1 << 20 };
    TestModule *m = module_new();
    begin(m);
    guint32 loop = mips_here(module_code(m));
    poke(m, DMA(0) + 4, 0xFFFFFFFF, 4);
    poke(m, DMA(0) + 8, TO_SPU2, 4);
    check_storm(m, loop, NULL, FALSE);

    m = module_new();
    begin(m);
    Value file = CALL(m, Open, TEXT(m, "a:big"), 1);
    loop = mips_here(module_code(m));
    for (guint i = 0; i < BLOCKS; i++) { /* more blocks than are cached */
        CALL(m, Lseek, file, i * SIZE, 0);
        CALL(m, Read, file, 0x100000, 1);
    }
    GBytes *big = g_bytes_new_take(g_malloc0(BLOCKS * SIZE), BLOCKS * SIZE);
    check_storm(m, loop, (PackedFile[]){{"big", big, SIZE}, {0}}, TRUE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ps2/sound/dma", test_dma);
    g_test_add_func("/ps2/sound/auto-dma", test_auto_dma);
    g_test_add_func("/ps2/sound/interrupts", test_interrupts);
    g_test_add_func("/ps2/sound/deterministic", test_deterministic);
    g_test_add_func("/ps2/sound/reverb-model", test_reverb_model);
    g_test_add_func("/ps2/sound/storms", test_storms);
    return g_test_run();
}
