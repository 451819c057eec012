/* The IOP and what is wired to it: the whole of a PS2 machine's state. */
#pragma once

#include "emu/bits.h"
#include "emu/cpu/r3000/r3000.h"
#include "emu/ps2/dma.h"
#include "emu/ps2/kernel/state.h"
#include "emu/ps2/ps2.h"
#include "emu/ps2/timers.h"
#include "emu/sound/spu2/spu2.h"

enum {
    IOP_CLOCK = 36864000,
    IOP_CYCLES_PER_FRAME = IOP_CLOCK / PS2_RATE,

    IOP_REGISTERS = 0x1F801000,
    IOP_REGISTERS_SIZE = 0x800,
};

typedef enum {
    IRQ_VBLANK = 0,
    IRQ_DMA = 3,
    IRQ_TIMER0 = 4,
    IRQ_SPU = 9,
    IRQ_VBLANK_END = 11,
    IRQ_TIMER3 = 14,
    IRQ_TIMER5 = 16,
    IRQ_LINES = 32,
} IopIrq;

/* What the machine has outside its state. */
typedef struct {
    Machine machine;
    const Ps2Image *image;
    Ps2Reader *reader;
    SpuCache *cache;
    Ps2Console *console;
    void *console_context;

    uint64_t work; /* done in this render call, in about the time of one instruction */
} IopHost;

struct Iop {
    R3000 cpu;
    IopHost *host;

    struct {
        uint32_t status, mask; /* I_STAT and I_MASK */
        bool enabled;          /* I_CTRL */
    } interrupts;

    struct {
        uint32_t field_cycles, lines;
        bool blanking;
        uint64_t next_edge;
    } video;

    Timer timers[TIMER_COUNT];
    Dma dma;
    uint32_t plain_registers[IOP_REGISTERS_SIZE / 4]; /* those that only hold what is written */
    Kernel kernel;

    /* The CPU runs to the end of each of the SPU2's blocks, so its timing owes nothing to the sizes
     * that the caller asks for. */
    uint64_t block_start;  /* a frame */
    unsigned frames_taken; /* from this block */
    uint64_t sound_due; /* the first frame by which the SPU2 may have interrupted; 0 if unknown */
    bool has_sounded;   /* in its first few seconds */
    uint64_t work_debt; /* see watchdog.h */

    Spu2 spu2;
    uint8_t ram[R3000_RAM_SIZE];
};

static inline void iop_raise(Iop *iop, IopIrq irq)
{
    iop->interrupts.status |= 1u << irq;
    r3000_yield(&iop->cpu);
}

/* Passes on an interrupt that the SPU2 has raised. */
static inline void iop_poll_spu2(Iop *iop)
{
    if (spu2_take_interrupt(&iop->spu2))
        iop_raise(iop, IRQ_SPU);
}

/* The CPU's time within the SPU2's block. A long kernel call can take it past the end. */
static inline unsigned iop_frame(const Iop *iop)
{
    return earlier(iop->cpu.cycles / IOP_CYCLES_PER_FRAME - iop->block_start, SPU2_BLOCK_FRAMES);
}

R3000Bus iop_bus(Iop *iop);
