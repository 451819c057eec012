/* Counters, VBlank, DMA, the I/O map, and the machine's promises to playback. */
#include "tests/emu/ps1/rig.h"

enum {
    SAMPLES = 0x1000,
    PERIODIC = COUNTER_RESET_AT_TARGET | COUNTER_IRQ_AT_TARGET | COUNTER_IRQ_REPEAT
};
enum { NTSC_FRAME = PS1_CLOCK / 60 };

static Ps1Counter counter_new(const Ps1Video *video, unsigned index, uint32_t mode, uint32_t target)
{
    Ps1Counter counter;
    ps1_counter_init(&counter, index, video);
    ps1_counter_write(&counter, COUNTER_TARGET, target);
    ps1_counter_write(&counter, COUNTER_MODE, mode);
    return counter;
}

static void counter_clocks(void)
{
    static const uint32_t cases[][4] = {
        /* counter, mode, time, value */
        {0, 0, 0x10005, 5},
        {0, COUNTER_VIDEO_CLOCK, 5600, 1100},
        {1, COUNTER_VIDEO_CLOCK, NTSC_FRAME, 262},
        {2, COUNTER_VIDEO_CLOCK, 800, 800},
        {2, COUNTER_EIGHTH_CLOCK, 807, 100},
        {2, COUNTER_RESET_AT_TARGET, 2500, 500},
        {2, COUNTER_SYNC, 800, 0},
        {2, COUNTER_SYNC | 1 << 1, 800, 800},
        {1, COUNTER_VIDEO_CLOCK | COUNTER_SYNC | 0 << 1, 2 * NTSC_FRAME, 480},
        {1, COUNTER_VIDEO_CLOCK | COUNTER_SYNC | 1 << 1, 5 * NTSC_FRAME / 2, 131},
        {1, COUNTER_VIDEO_CLOCK | COUNTER_SYNC | 2 << 1, 5 * NTSC_FRAME / 2, 22},
        {1, COUNTER_VIDEO_CLOCK | COUNTER_SYNC | 3 << 1, 3 * NTSC_FRAME, 524},
    };
    Ps1Video video;
    ps1_video_init(&video, 60);
    for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++) {
        Ps1Counter counter = counter_new(&video, cases[i][0], cases[i][1], 1000);
        g_assert_false(ps1_counter_run(&counter, cases[i][2]));
        g_assert_cmpuint(ps1_counter_read(&counter, COUNTER_VALUE), ==, cases[i][3]);
    }
}

static void counter_interrupts(void)
{
    static const uint32_t cases[][4] = {
        /* mode, starting value, the times of the first two interrupts */
        {PERIODIC, 0, 1000, 2000},
        {PERIODIC, 0xFF00, 1256, 2256},
        {PERIODIC | COUNTER_IRQ_TOGGLE, 0, 1000, 3000},
        {PERIODIC & ~COUNTER_IRQ_REPEAT, 0, 1000, 0},
        {PERIODIC & ~COUNTER_RESET_AT_TARGET, 0, 1000, 1000 + 0x10000},
        {COUNTER_IRQ_AT_MAX | COUNTER_IRQ_REPEAT, 0, 0xFFFF, 0x1FFFF},
    };
    Ps1Video video;
    ps1_video_init(&video, 60);
    for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++) {
        Ps1Counter counter = counter_new(&video, 2, cases[i][0], 1000);
        ps1_counter_write(&counter, COUNTER_VALUE, cases[i][1]);
        for (unsigned n = 2; n < 4; n++) {
            uint64_t time;
            while ((time = ps1_counter_next_event(&counter)) != PS1_NEVER) {
                g_assert_false(ps1_counter_run(&counter, time - 1));
                if (ps1_counter_run(&counter, time))
                    break;
            }
            g_assert_cmpuint(time, ==, cases[i][n] ? cases[i][n] : PS1_NEVER);
        }
        g_assert_true(ps1_counter_read(&counter, COUNTER_MODE) & COUNTER_REACHED_TARGET);
        g_assert_false(ps1_counter_read(&counter, COUNTER_MODE) & COUNTER_REACHED_TARGET);
    }
}

/* Counts a timer's events for just over a second. */
static uint32_t count_events(Rig *rig, unsigned timer)
{
    uint32_t counter = emit_counter(rig->code), entry = mips_here(rig->code);
    EMIT_CALL(rig->code, TABLE_B, 0x08, CLASS_TIMER + timer, SPEC_INTERRUPTED, EVENT_CALLS,
              counter);
    MIPS(rig->code, MOVE(R_A0, R_V0));
    emit_jump(rig->code, TABLE_B, 0x0C);
    EMIT_CALL(rig->code, TABLE_B, 0x04, timer);
    emit_store(rig->code, IO_COUNTERS + 2 * COUNTER_STRIDE + COUNTER_TARGET, 17640);
    emit_store(rig->code, IO_COUNTERS + 2 * COUNTER_STRIDE + COUNTER_MODE,
               PERIODIC | COUNTER_EIGHTH_CLOCK);
    mips_halt(rig->code);
    rig->cpu->pc = entry;
    rig_wait(rig, SPU_RATE);
    return WORD(SCRATCH_LOG);
}

TEST(timer_rate)
{
    g_assert_cmpuint(count_events(rig, 2), ==, 241); /* the SPU's last block runs 4 ms on */
}

TEST(ntsc_rate)
{
    g_assert_cmpuint(count_events(rig, 3), ==, 60);
}

TEST(pal_rate)
{
    g_assert_cmpuint(count_events(rig, 3), ==, 50);
    g_assert_true(CALL_A(0x4D, 0) & 1 << 20);
}

TEST(dma)
{
    const uint32_t channel = IO_DMA + DMA_SPU * DMA_STRIDE, dicr = IO_DMA + DMA_DICR;
    uint32_t data = TEXT("sound"), entry = mips_here(rig->code);
    emit_store(rig->code, dicr, DICR_MASTER_ENABLE | 1 << (DICR_ENABLE_SHIFT + DMA_SPU));
    emit_upload(rig->code, SAMPLES, data, 2);
    MIPS(rig->code, LW(R_V0, 0, R_T0));
    g_assert_true(rig_run(rig, entry) & CHCR_BUSY);
    g_assert_cmpstr((char *)rig->ps1->spu.ram + SAMPLES, ==, "sound");
    EXPECT(r3000_read(rig->cpu, channel + DMA_CHCR, 4), CHCR_SLICES | CHCR_FROM_RAM);
    EXPECT(r3000_read(rig->cpu, channel + DMA_MADR, 4), (data + 128) & 0xFFFFFF);
    EXPECT(r3000_read(rig->cpu, dicr, 4), 0x90900000);
    EXPECT(r3000_read(rig->cpu, IO_I_STAT, 2), 1 << IRQ_DMA);

    r3000_write(rig->cpu, dicr + 2, 0x90, 1); /* a narrow write acknowledges nothing else */
    EXPECT(r3000_read(rig->cpu, dicr, 4), 0x90900000);
    r3000_write(rig->cpu, dicr, 0x10900000, 4);
    EXPECT(r3000_read(rig->cpu, dicr, 4), 0x00900000);

    entry = mips_here(rig->code);
    emit_spu(rig->code, SPU_TRANSFER_ADDRESS, SAMPLES / SPU_ADDRESS_UNIT);
    emit_store(rig->code, channel + DMA_MADR, SCRATCH);
    emit_store(rig->code, channel + DMA_BCR, 1);
    emit_store(rig->code, channel + DMA_CHCR, CHCR_BUSY | CHCR_TRIGGER);
    rig_run(rig, entry);
    g_assert_cmpstr(STRING(SCRATCH), ==, "soun");
}

TEST(spu_interrupt)
{
    uint32_t entry = mips_here(rig->code);
    emit_spu(rig->code, SPU_START, SAMPLES / SPU_ADDRESS_UNIT);
    emit_spu(rig->code, SPU_PITCH, 0x1000);
    emit_spu(rig->code, SPU_IRQ_ADDRESS, (SAMPLES + 20 * ADPCM_BLOCK_SIZE) / SPU_ADDRESS_UNIT);
    emit_spu(rig->code, SPU_CONTROL, SPUCNT_ENABLE | SPUCNT_IRQ);
    emit_spu(rig->code, SPU_KEY_ON, 1);
    emit_store(rig->code, IO_COUNTERS + 2 * COUNTER_STRIDE + COUNTER_MODE, COUNTER_EIGHTH_CLOCK);
    uint32_t poll = mips_here(rig->code);
    mips_li(rig->code, R_T1, IO_I_STAT);
    MIPS(rig->code, LW(R_T1, 0, R_T1), ANDI(R_T1, R_T1, 1 << IRQ_SPU));
    mips_branch(rig->code, BEQ(R_T1, R_ZERO, 0), poll);
    MIPS(rig->code, LW(R_V0, COUNTER_VALUE - COUNTER_MODE, R_T0));
    uint32_t frames = (8 * rig_run(rig, entry) + PS1_FRAME_CYCLES / 2) / PS1_FRAME_CYCLES;
    g_assert_cmpuint(frames, ==, 20 * ADPCM_BLOCK_SAMPLES);
}

TEST(stray_accesses)
{
    static const uint32_t addresses[] = {0x1F801800, 0x14B00000, 0xBFC00000, 0xFFFE0130};
    for (unsigned i = 0; i < G_N_ELEMENTS(addresses); i++) {
        uint32_t entry = mips_here(rig->code);
        emit_store(rig->code, addresses[i], 1);
        MIPS(rig->code, LW(R_V0, 0, R_T0));
        EXPECT(rig_run(rig, entry), 0);
    }
    r3000_write(rig->cpu, IO_MEMORY_CONTROL + 0x14, 0x220931E1, 4);
    EXPECT(r3000_read(rig->cpu, IO_MEMORY_CONTROL + 0x16, 2), 0x2209);
    g_assert_cmpuint(rig->machine->warning_count, ==, 0);
}

TEST(crash)
{
    uint32_t entry = mips_here(rig->code);
    MIPS(rig->code, BREAK, 0x4A000001);
    rig_run(rig, entry);
    g_assert_cmpuint(rig->machine->warning_count, ==, 2);

    rig->cpu->pc = 0xBFC00000;
    rig->machine->ops->skip(rig->machine, SPU_MAX_FRAMES);
    g_assert_nonnull(strstr(rig->machine->failure, "jumped to BFC00000"));
}

/* An interrupt that nobody acknowledges: calls return early, and still make progress. */
TEST(interrupt_storm)
{
    r3000_write(rig->cpu, IO_I_MASK, 1 << IRQ_GPU, 4);
    ps1_raise(rig->ps1, IRQ_GPU);
    size_t frames = rig->machine->ops->skip(rig->machine, MACHINE_MAX_FRAMES);
    g_assert_cmpuint(frames, >, 0);
    g_assert_cmpuint(frames, <, MACHINE_MAX_FRAMES);
}

TEST(register_storm)
{
    rig->cpu->pc = mips_here(rig->code);
    emit_spu(rig->code, SPU_KEY_ON, 0xFFFF);
    MIPS(rig->code, BEQ(R_ZERO, R_ZERO, -1), SH(R_T1, 0, R_T0));
    size_t frames = rig->machine->ops->skip(rig->machine, MACHINE_MAX_FRAMES);
    g_assert_cmpuint(frames, >, 0);
    g_assert_cmpuint(frames, <=, 2 * SPU_MAX_FRAMES);
}

/* A program that stops the CPU at every instruction gets through few of them in a block. */
TEST(stop_storm)
{
    rig->cpu->pc = mips_here(rig->code);
    MIPS(rig->code, ADDIU(R_S0, R_S0, 1), BREAK, BREAK, BREAK, BEQ(R_ZERO, R_ZERO, -5), BREAK);
    rig->cpu->r[R_S0] = 0;
    rig->machine->ops->skip(rig->machine, SPU_MAX_FRAMES);
    g_assert_cmpuint(rig->cpu->r[R_S0], >, 5000);
    g_assert_cmpuint(rig->cpu->r[R_S0], <, 8000);
}

/* The largest transfer costs the guest time in proportion to the host's work. */
TEST(dma_storm)
{
    rig->cpu->pc = mips_here(rig->code);
    emit_log(rig->code, 1);
    emit_upload(rig->code, 0, 0, 0xFFFF);
    mips_branch(rig->code, BEQ(R_ZERO, R_ZERO, 0), rig->cpu->pc);
    rig_wait(rig, MACHINE_MAX_FRAMES);
    EXPECT(WORD(SCRATCH_LOG), 0x111111);
}

/* A voice plays the capture buffer of another, with reverb: all that depends on where blocks end.
 */
static void deterministic(void)
{
    g_autofree uint8_t *bytes = g_malloc(PROGRAM_CAPACITY);
    MipsAsm code = {bytes, PROGRAM_CAPACITY, PROGRAM_ORIGIN, 0};
    mips_data(&code, "\x02\x07The quick brown", ADPCM_BLOCK_SIZE);
    uint32_t entry = mips_here(&code);
    emit_upload(&code, SAMPLES, PROGRAM_ORIGIN, 1);
    for (uint32_t voice = 0; voice < 3; voice++) {
        emit_spu(&code, voice * SPU_VOICE_STRIDE + SPU_START, (voice ? SAMPLES : 0x800) / 8);
        emit_spu(&code, voice * SPU_VOICE_STRIDE + SPU_VOLUME_LEFT, 0x1000);
    }
    for (uint32_t i = 0; i < REVERB_REGISTERS; i++)
        emit_spu(&code, SPU_REVERB_REGISTERS + 2 * i, 0x3000 + 37 * i);
    emit_spu(&code, SPU_REVERB_BASE, 0xFF00);
    emit_spu(&code, SPU_REVERB_VOLUME, 0x4000);
    emit_spu(&code, SPU_REVERB_ON, 2);
    emit_spu(&code, SPU_CONTROL, SPUCNT_ENABLE | SPUCNT_UNMUTE | SPUCNT_REVERB);
    uint32_t loop = mips_here(&code);
    emit_spu(&code, SPU_KEY_ON, 7);
    EMIT_CALL(&code, TABLE_A, 0x2F, 0);
    mips_li(&code, R_T0, IO_SPU + SPU_PITCH);
    MIPS(&code, SH(R_V0, 0, R_T0), SH(R_V0, SPU_VOICE_STRIDE, R_T0),
         SH(R_V0, 2 * SPU_VOICE_STRIDE, R_T0), BGTZ(R_V0, -1), ADDIU(R_V0, R_V0, -1));
    mips_branch(&code, BEQ(R_ZERO, R_ZERO, 0), loop);

    g_autoptr(Song) song = test_load("song.psf", program_to_psf(&code, entry, NULL));
    test_assert_deterministic(song, 0, 9000);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ps1/counter_clocks", counter_clocks);
    g_test_add_func("/ps1/counter_interrupts", counter_interrupts);
    ADD_TEST(timer_rate, NULL);
    ADD_TEST(ntsc_rate, NULL);
    ADD_TEST(pal_rate, "_refresh=50");
    ADD_TEST(dma, NULL);
    ADD_TEST(spu_interrupt, NULL);
    ADD_TEST(stray_accesses, NULL);
    ADD_TEST(crash, NULL);
    ADD_TEST(interrupt_storm, NULL);
    ADD_TEST(register_storm, NULL);
    ADD_TEST(stop_storm, NULL);
    ADD_TEST(dma_storm, NULL);
    g_test_add_func("/ps1/deterministic", deterministic);
    return g_test_run();
}
