#include "tests/emu/ps1/program.h"
#include "tests/hostile/hostile.h"

enum { UNROLLED = 64, VOICES = 24, A_STRNCPY = 0x1A, A_MEMSET = 0x2B };

/* Every voice at the top pitch, each modulated by the last, with reverb and the interrupt armed. */
static void load_spu(MipsAsm *code)
{
    emit_spu(code, SPU_REVERB_BASE, 0xF000);
    emit_spu(code, SPU_IRQ_ADDRESS, 0xEFFF);
    emit_spu(code, SPU_CONTROL, SPUCNT_ENABLE | SPUCNT_UNMUTE | SPUCNT_REVERB | SPUCNT_IRQ);
    for (uint32_t voice = 0; voice < VOICES * SPU_VOICE_STRIDE; voice += SPU_VOICE_STRIDE) {
        emit_spu(code, voice + SPU_VOLUME_LEFT, 0x8010);
        emit_spu(code, voice + SPU_PITCH, 0x3FFF);
        emit_spu(code, voice + SPU_ADSR1, 0x000F);
    }
    for (uint32_t half = 0; half < 4; half += 2) {
        emit_spu(code, SPU_PITCH_MODULATION + half, 0xFFFF);
        emit_spu(code, SPU_REVERB_ON + half, 0xFFFF);
        emit_spu(code, SPU_KEY_ON + half, 0xFFFF);
    }
}

/* Repeats an instruction, with T0 and T1 set as for a store. */
static void hammer(MipsAsm *code, uint32_t address, uint32_t value, uint32_t instruction)
{
    mips_li(code, R_T0, address);
    mips_li(code, R_T1, value);
    uint32_t loop = mips_here(code);
    for (int i = 0; i < UNROLLED; i++)
        MIPS(code, instruction);
    mips_branch(code, BEQ(R_ZERO, R_ZERO, 0), loop);
}

static void keys(MipsAsm *code)
{
    hammer(code, IO_SPU + SPU_KEY_ON, UINT32_MAX, SW(R_T1, 0, R_T0));
}

static void status(MipsAsm *code)
{
    hammer(code, IO_SPU + SPU_ENDX, 0, LW(R_T1, 0, R_T0));
}

static void counters(MipsAsm *code)
{
    emit_store(code, IO_COUNTERS + COUNTER_TARGET, 1);
    hammer(code, IO_COUNTERS + COUNTER_MODE,
           COUNTER_SYNC | COUNTER_RESET_AT_TARGET | COUNTER_IRQ_AT_TARGET | COUNTER_IRQ_REPEAT |
               COUNTER_VIDEO_CLOCK,
           SW(R_T1, 0, R_T0));
}

/* Nobody acknowledges the counter. */
static void interrupts(MipsAsm *code)
{
    emit_store(code, IO_COUNTERS + COUNTER_TARGET, 1);
    emit_store(code, IO_COUNTERS + COUNTER_MODE,
               COUNTER_RESET_AT_TARGET | COUNTER_IRQ_AT_TARGET | COUNTER_IRQ_REPEAT);
    hammer(code, IO_I_MASK, UINT32_MAX, SW(R_T1, 0, R_T0));
}

static void transfer(MipsAsm *code, uint32_t size)
{
    const uint32_t channel = IO_DMA + DMA_SPU * DMA_STRIDE;
    emit_store(code, channel + DMA_BCR, size);
    hammer(code, channel + DMA_CHCR,
           CHCR_BUSY | CHCR_BACKWARDS | CHCR_FROM_RAM | (size ? 0 : CHCR_SLICES),
           SW(R_T1, 0, R_T0));
}

static void least_dma(MipsAsm *code)
{
    transfer(code, 1);
}

static void most_dma(MipsAsm *code)
{
    transfer(code, 0);
}

static void breaks(MipsAsm *code)
{
    hammer(code, 0, 0, BREAK);
}

/* Fills most of RAM anew each time, so that no two snapshots share it. */
static void kernel(MipsAsm *code)
{
    enum { START = 0x20000, SIZE = R3000_RAM_SIZE - 2 * START };
    uint32_t loop = mips_here(code);
    mips_li(code, R_A0, START);
    mips_li(code, R_A2, SIZE);
    MIPS(code, ADDIU(R_S0, R_S0, 2), ORI(R_A1, R_S0, 1));
    emit_jump(code, TABLE_A, A_MEMSET);
    EMIT_CALL(code, TABLE_A, A_STRNCPY, START, START + 1, SIZE);
    mips_branch(code, BEQ(R_ZERO, R_ZERO, 0), loop);
}

void storms_write_ps1(const char *folder)
{
    static const struct {
        const char *name;
        void (*emit)(MipsAsm *code);
    } storms[] = {
        {"keys.psf", keys},           {"status.psf", status},
        {"counters.psf", counters},   {"interrupts.psf", interrupts},
        {"least-dma.psf", least_dma}, {"most-dma.psf", most_dma},
        {"breaks.psf", breaks},       {"kernel.psf", kernel},
    };
    g_autofree uint8_t *bytes = g_malloc(PROGRAM_CAPACITY);
    for (gsize i = 0; i < G_N_ELEMENTS(storms); i++) {
        MipsAsm code = {bytes, PROGRAM_CAPACITY, PROGRAM_ORIGIN, 0};
        load_spu(&code);
        storms[i].emit(&code);
        test_write_file(folder, storms[i].name, program_to_psf(&code, PROGRAM_ORIGIN, NULL));
    }
}
