#include "tests/emu/n64/rip.h"
#include "tests/hostile/hostile.h"

enum { UNROLLED = 64, RDRAM_SIZE = 8 << 20, FREE_RDRAM = 0x100000, LONGEST_BUFFER = 0xFFFF };

static void repeat(MipsAsm *code, guint32 first, guint32 second)
{
    guint32 loop = mips_here(code);
    for (int i = 0; i < UNROLLED; i++)
        MIPS(code, first, second);
    MIPS(code, J(loop), NOP);
}

static void start_rsp(Rip *rip)
{
    rip_poke(&rip->code, N64_SP, SP_STATUS, SP_CLEAR_HALT);
    mips_halt(&rip->code);
}

/* It never halts, and uses instructions that only the portable code has. */
static void rsp(Rip *rip)
{
    repeat(&rip->imem, VECTOR(RSP_VRSQL, 1, 2, 3, 8), VECTOR(RSP_VMACQ, 3, 2, 1, 0));
    start_rsp(rip);
}

/* It calls an overlay that it has just changed, so no translation of that can be used twice. The
 * overlay is one long chain of many kinds of op, which is the slowest to schedule. */
static void overlays(Rip *rip)
{
    enum { OVERLAY = 0x400, INSTRUCTIONS = 120, LENGTH = 4 * (INSTRUCTIONS + 4) - 1 };
    MipsAsm *code = &rip->imem;
    MIPS(&rip->microcode, ADDIU(R_S0, R_S0, 0));
    for (guint32 i = 0; i < INSTRUCTIONS; i++)
        MIPS(&rip->microcode, VECTOR(RSP_VLT + i % 14, 1, 1, 2, 0));
    MIPS(&rip->microcode, J(0), NOP);

    mips_li(code, R_T0, ADDIU(R_S0, R_S0, 0));
    MIPS(code, ADDIU(R_S1, R_S1, 1), SW(R_T0, 0, R_ZERO), SH(R_S1, 2, R_ZERO),
         ADDIU(R_T0, R_ZERO, RIP_MICROCODE), ADDIU(R_T1, R_ZERO, SP_MEM_ADDR_IMEM | OVERLAY),
         ADDIU(R_T2, R_ZERO, LENGTH));
    MIPS(code, MTC0(R_ZERO, SP_MEM_ADDR), MTC0(R_T0, SP_DRAM_ADDR), MTC0(R_ZERO, SP_WR_LEN));
    MIPS(code, MTC0(R_T1, SP_MEM_ADDR), MTC0(R_T0, SP_DRAM_ADDR), MTC0(R_T2, SP_RD_LEN));
    MIPS(code, J(OVERLAY), NOP);
    start_rsp(rip);
}

static void rsp_dma(Rip *rip)
{
    MIPS(&rip->imem, ADDIU(R_T0, R_ZERO, -1), LUI(R_T1, FREE_RDRAM >> 16));
    repeat(&rip->imem, MTC0(R_T1, SP_DRAM_ADDR), MTC0(R_T0, SP_WR_LEN));
    start_rsp(rip);
}

static void cartridge_dma(Rip *rip)
{
    rip_poke(&rip->code, N64_PI, PI_DRAM_ADDR, FREE_RDRAM);
    rip_poke(&rip->code, N64_PI, PI_CART_ADDR, N64_ROM);
    guint32 loop = mips_here(&rip->code);
    rip_poke(&rip->code, N64_PI, PI_WR_LEN, RDRAM_SIZE - 1);
    MIPS(&rip->code, J(loop), NOP);
}

/* Nobody acknowledges the video interrupt. */
static void interrupts(Rip *rip)
{
    rip_set(rip, SAVE_STATE_MI + 4 * MI_INTR_MASK, MI_INTR_VI);
    rip_set(rip, SAVE_STATE_COP0 + 4 * CP0_STATUS, VR4300_INTERRUPT_EXTERNAL | VR4300_STATUS_IE);
    MIPS(&rip->handler, ERET);
    mips_halt(&rip->code);
}

static void tlb(Rip *rip)
{
    repeat(&rip->code, SYSTEM(MIPS_TLBWR), SW(R_T0, 0, R_ZERO));
}

/* Denormal numbers, in a rounding mode that the host is not in. */
static void fpu(Rip *rip)
{
    MIPS(&rip->code, ADDIU(R_T0, R_ZERO, VR4300_ROUND_DOWN), CTC1(R_T0, 31), MTC1(R_T0, 2));
    repeat(&rip->code, FPU(MIPS_FSQRT, MIPS_FORMAT_D, 4, 2, 0),
           FPU(MIPS_FMUL, MIPS_FORMAT_D, 6, 2, 4));
}

/* Changes every page of RDRAM between one buffer and the next, so that no two snapshots share any,
 * and runs code in each, so that the CPU's cache is full too. */
static void memory(Rip *rip)
{
    enum { STRIDE = 2048 };
    MipsAsm *code = &rip->code;
    mips_li(code, R_S2, RIP_KSEG0 + RDRAM_SIZE);
    mips_li(code, R_S3, JR(R_RA));
    guint32 again = mips_here(code);
    mips_li(code, R_T0, RIP_KSEG0 + RIP_SIZE);
    guint32 loop = mips_here(code);
    MIPS(code, SW(R_S3, 0, R_T0), SW(R_S1, 8, R_T0), JALR(R_T0), NOP, ADDIU(R_T0, R_T0, STRIDE));
    mips_branch(code, BNE(R_T0, R_S2, 0), loop);
    rip_queue_audio(code, FREE_RDRAM, LONGEST_BUFFER);
    MIPS(code, J(again), ADDIU(R_S1, R_S1, 1));
}

void storms_write_n64(const char *folder)
{
    static const struct {
        const char *name;
        void (*emit)(Rip *rip);
    } storms[] = {
        {"rsp.usf", rsp},
        {"overlays.usf", overlays},
        {"rsp-dma.usf", rsp_dma},
        {"cartridge-dma.usf", cartridge_dma},
        {"interrupts.usf", interrupts},
        {"tlb.usf", tlb},
        {"fpu.usf", fpu},
        {"memory.usf", memory},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(storms); i++) {
        g_autofree Rip *rip = rip_new();
        rip_set(rip, SAVE_STATE_RDRAM_SIZE, RDRAM_SIZE);
        rip_queue_audio(&rip->code, RIP_DATA, 1);
        storms[i].emit(rip);
        test_write_file(folder, storms[i].name, rip_file(rip, NULL));
    }
}
