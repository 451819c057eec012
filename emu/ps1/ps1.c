/* The machine: runs the CPU from event to event, one block of the SPU at a time. */
#include "emu/ps1/ps1.h"

#include "emu/bits.h"
#include "emu/ps1/console.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_CYCLES = SPU_MAX_FRAMES * PS1_FRAME_CYCLES,
    /* Far above what music needs. A call that has done this much returns after its block. */
    MAX_WORK_PER_CALL = 50000,
    /* A loop of kernel calls stops the CPU half as often as this in a block. Further stops cost
     * the guest time, which bounds the work in one. */
    FREE_STOPS = BLOCK_CYCLES / 10,
    STOP_CYCLES = 16,
};

typedef struct {
    Machine machine;
    SpuCache *cache;
    Ps1 ps1;
} Ps1Machine;

static void check_spu(Ps1 *ps1)
{
    spu_run(&ps1->spu, ps1_frame(ps1));
    ps1_spu_touched(ps1);
    ps1->next_spu_check =
        spu_irq_armed(&ps1->spu)
            ? ps1->block_start + (uint64_t)spu_next_irq_frame(&ps1->spu) * PS1_FRAME_CYCLES
            : PS1_NEVER;
}

/* Handles the events that are due, and returns the time of the next. */
static uint64_t run_devices(Ps1 *ps1)
{
    uint64_t now = ps1->cpu.cycles;
    if (now >= ps1->next_vblank) {
        ps1_raise(ps1, IRQ_VBLANK);
        ps1->next_vblank = (now / ps1->video.frame_cycles + 1) * ps1->video.frame_cycles;
    }
    ps1_dma_run(ps1);
    if (now >= ps1->next_spu_check)
        check_spu(ps1);

    uint64_t next = earlier(ps1->next_vblank, earlier(ps1->dma.finish, ps1->next_spu_check));
    for (unsigned i = 0; i < PS1_COUNTERS; i++) {
        if (now >= ps1->next_counter[i]) {
            ps1_run_counter(ps1, i);
            ps1->next_counter[i] = ps1_counter_next_event(&ps1->counters[i]);
        }
        next = earlier(next, ps1->next_counter[i]);
    }
    return next;
}

/* Returns whether the CPU is waiting for an interrupt. */
static bool handle_stop(Ps1Machine *self, R3000Stop stop)
{
    R3000 *cpu = &self->ps1.cpu;
    Kernel *kernel = &self->ps1.kernel;
    switch (stop) {
    case R3000_STOP_TIME:
    case R3000_STOP_IDLE: break;
    case R3000_STOP_HOST_CALL: return kernel_host_call(kernel, cpu->stop_code);
    case R3000_STOP_SYSCALL: kernel_syscall(kernel); break;
    /* The real kernel would hang on these two. The emulator that rips were made on carries on. */
    case R3000_STOP_BREAK:
        machine_warn(&self->machine, "The music program hit a breakpoint, which was ignored.");
        break;
    case R3000_STOP_RESERVED:
        machine_warn(&self->machine, "The music program ran an instruction that PSF files may "
                                     "not use, which was ignored.");
        break;
    case R3000_STOP_BAD_PC:
        machine_fail(&self->machine,
                     "The music program crashed: it jumped to %08X, where there is no RAM.",
                     (unsigned)cpu->pc);
        break;
    }
    return false;
}

static void run_block(Ps1Machine *self, bool heard)
{
    Ps1 *ps1 = &self->ps1;
    R3000 *cpu = &ps1->cpu;
    uint64_t end = ps1->block_start + BLOCK_CYCLES;

    spu_begin_block(&ps1->spu, heard);
    unsigned stops = 0;
    for (bool waiting = false; cpu->cycles < end && !machine_failed(&self->machine);) {
        ps1->work++;
        cpu->cycles += ++stops > FREE_STOPS ? STOP_CYCLES : 0;
        uint64_t deadline = earlier(end, run_devices(ps1));
        if (r3000_interrupt_due(cpu)) {
            r3000_enter_exception(cpu, R3000_EXCEPTION_INTERRUPT, cpu->pc);
            waiting = false;
        }
        if (waiting)
            cpu->cycles = deadline > cpu->cycles ? deadline : cpu->cycles;
        else
            waiting = handle_stop(self, r3000_run(cpu, deadline));
    }
    spu_run(&ps1->spu, SPU_MAX_FRAMES);
    ps1_spu_touched(ps1);

    /* A gated counter steps through every blank, so none may fall far behind. */
    for (unsigned i = 0; i < PS1_COUNTERS; i++)
        if (ps1->counters[i].mode & COUNTER_SYNC)
            ps1_run_counter(ps1, i);

    ps1->block_start = end;
    ps1->frames_left = SPU_MAX_FRAMES;
}

/* `out` may be NULL. */
static size_t render(Machine *machine, int16_t *out, size_t frames)
{
    Ps1Machine *self = (Ps1Machine *)machine;
    Ps1 *ps1 = &self->ps1;
    size_t done = 0;
    ps1->work = 0;
    while (done < frames && !machine_failed(machine)) {
        if (!ps1->frames_left) {
            if (ps1->work > MAX_WORK_PER_CALL)
                break;
            run_block(self, out || frames - done < SPU_MAX_FRAMES);
        }
        size_t part = earlier(frames - done, ps1->frames_left);
        if (out)
            memcpy(out + 2 * done, ps1->spu.output + 2 * (SPU_MAX_FRAMES - ps1->frames_left),
                   part * 2 * sizeof *out);
        ps1->frames_left -= part;
        done += part;
    }
    return done;
}

static size_t skip(Machine *machine, size_t frames)
{
    return render(machine, NULL, frames);
}

static void release(Machine *machine)
{
    spu_cache_free(((Ps1Machine *)machine)->cache);
}

static const MachineOps ops = {.render = render, .skip = skip, .release = release};

Machine *ps1_create(const Ps1Image *image)
{
    Ps1Machine *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->cache = spu_cache_new();
    if (!self->cache) {
        free(self);
        return NULL;
    }
    Ps1 *ps1 = &self->ps1;
    machine_init(&self->machine, &ops, ps1, sizeof *ps1, SPU_RATE);

    r3000_init(&ps1->cpu, ps1->ram, ps1_bus(ps1));
    spu_init(&ps1->spu, self->cache);
    ps1->spu.reverb.exact = image->exact_reverb;
    ps1_dma_init(&ps1->dma);
    ps1_video_init(&ps1->video, image->refresh);
    for (unsigned i = 0; i < PS1_COUNTERS; i++)
        ps1_counter_init(&ps1->counters[i], i, &ps1->video);
    ps1->next_vblank = ps1->video.frame_cycles;
    ps1->next_spu_check = PS1_NEVER;

    memcpy(ps1->ram + image->start, image->ram + image->start, image->end - image->start);
    kernel_boot(&ps1->kernel, &ps1->cpu, &self->machine, image->pc, image->sp, image->gp);
    return &self->machine;
}
