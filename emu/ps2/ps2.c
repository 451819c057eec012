/* The machine: runs the IOP from one event to the next, and hands over the SPU2's sound. */
#include "emu/ps2/kernel/kernel.h"
#include "emu/watchdog.h"

#include <stdlib.h>

enum {
    LINES_60HZ = 262,
    LINES_50HZ = 312,
    VISIBLE_LINES_60HZ = 240,
    VISIBLE_LINES_50HZ = 288,

    WORK_PER_CALL = 4 << 20,
    WORK_PER_STEP = 32,
    WORK_PER_SOUND_CHECK = 1024,
    /* A driver that watches sound RAM pays for a check at each write, so the watchdog is told of
     * only a share of the work. */
    WATCHDOG_SHARE = 4,
    SILENT_START_FRAMES = 5 * PS2_RATE / SPU2_BLOCK_FRAMES * SPU2_BLOCK_FRAMES,
};

typedef struct {
    IopHost host;
    Iop iop;
} Ps2;

static uint32_t visible_cycles(const Iop *iop)
{
    uint32_t lines = iop->video.lines == LINES_50HZ ? VISIBLE_LINES_50HZ : VISIBLE_LINES_60HZ;
    return iop->video.field_cycles / iop->video.lines * lines;
}

/* Returns the cycle at which VBlank next begins or ends. */
static uint64_t run_video(Iop *iop)
{
    while (iop->video.next_edge <= iop->cpu.cycles) {
        bool blanking = iop->video.blanking = !iop->video.blanking;
        iop->video.next_edge +=
            blanking ? iop->video.field_cycles - visible_cycles(iop) : visible_cycles(iop);
        iop_raise(iop, blanking ? IRQ_VBLANK : IRQ_VBLANK_END);
        timers_gate(iop);
    }
    return iop->video.next_edge;
}

/* Returns the cycle by which the SPU2 must next be looked at. */
static uint64_t run_sound(Iop *iop)
{
    uint64_t block_end = iop->block_start + SPU2_BLOCK_FRAMES;
    if (!spu2_irq_armed(&iop->spu2))
        return block_end * IOP_CYCLES_PER_FRAME;
    if (iop->sound_due * IOP_CYCLES_PER_FRAME <= iop->cpu.cycles) {
        spu2_run(&iop->spu2, iop_frame(iop));
        iop_poll_spu2(iop);
        iop->sound_due = iop->block_start + iop_frame(iop) + spu2_frames_to_irq(&iop->spu2);
        iop->host->work += WORK_PER_SOUND_CHECK;
    }
    return earlier(iop->sound_due, block_end) * IOP_CYCLES_PER_FRAME;
}

static void step(Iop *iop)
{
    if (iop_frame(iop) == SPU2_BLOCK_FRAMES) {
        spu2_run(&iop->spu2, SPU2_BLOCK_FRAMES);
        return;
    }

    uint64_t start = iop->cpu.cycles;
    uint64_t deadline = run_video(iop);
    deadline = earlier(deadline, timers_run(iop));
    deadline = earlier(deadline, run_sound(iop));
    if (iop_kernel_run(iop, deadline))
        iop->host->work += iop->cpu.cycles - start;
    iop->host->work += WORK_PER_STEP;
}

static bool awaits_sound(const Iop *iop)
{
    return !iop->has_sounded && iop->block_start < SILENT_START_FRAMES;
}

/* Drivers try files that they can do without, so an absent one is reported only if it seems to
 * have kept the music from starting. */
static void listen_for_start(Iop *iop)
{
    for (size_t i = 0; i < COUNT_OF(iop->spu2.output); i++)
        iop->has_sounded |= iop->spu2.output[i] != 0;
    if (!iop->has_sounded && iop->kernel.absent_file[0] &&
        iop->block_start + SPU2_BLOCK_FRAMES == SILENT_START_FRAMES)
        machine_warn(&iop->host->machine, "its driver asked for \"%s\", which it does not hold.",
                     iop->kernel.absent_file);
}

static void next_block(Iop *iop)
{
    if (awaits_sound(iop))
        listen_for_start(iop);
    iop->block_start += SPU2_BLOCK_FRAMES;
    iop->frames_taken = 0;
    spu2_next_block(&iop->spu2);
    dma_serve(iop);
}

static size_t run(Machine *machine, int16_t *out, size_t frames)
{
    Iop *iop = machine->state;
    for (size_t done = 0;; step(iop)) {
        /* A skip takes frames before they are mixed, so that none made unheard is left over. */
        unsigned end = out ? iop->spu2.mixed : iop_frame(iop);
        size_t ready =
            end > iop->frames_taken ? earlier(end - iop->frames_taken, frames - done) : 0;
        if (out && ready)
            memcpy(out + done * 2, iop->spu2.output + iop->frames_taken * 2,
                   ready * 2 * sizeof *out);
        iop->frames_taken += ready;
        done += ready;
        if (done == frames || iop->host->work > WORK_PER_CALL || machine_failed(machine))
            return done;

        if (iop->frames_taken == SPU2_BLOCK_FRAMES && iop->spu2.mixed == SPU2_BLOCK_FRAMES)
            next_block(iop);
        iop->spu2.first_heard = out || awaits_sound(iop) ? 0 : iop->frames_taken + frames - done;
    }
}

/* With no `out`, nobody hears the frames. */
static size_t produce(Machine *machine, int16_t *out, size_t frames)
{
    Iop *iop = machine->state;
    iop->host->work = 0;
    frames = run(machine, out, frames);
    if (watchdog_barks(&iop->work_debt, iop->host->work / WATCHDOG_SHARE, frames, PS2_RATE))
        machine_fail(machine,
                     "its driver floods the console with work, so it has probably crashed.");
    return frames;
}

static size_t skip(Machine *machine, size_t frames)
{
    return produce(machine, NULL, frames);
}

static void release(Machine *machine)
{
    Ps2 *ps2 = (Ps2 *)machine;
    if (ps2->host.reader)
        ps2->host.reader->destroy(ps2->host.reader);
    if (ps2->host.cache)
        spu_cache_free(ps2->host.cache);
}

Machine *ps2_new(const Ps2Image *image)
{
    static const MachineOps ops = {.render = produce, .skip = skip, .release = release};
    Ps2 *ps2 = calloc(1, sizeof *ps2);
    if (!ps2)
        return NULL;
    Iop *iop = &ps2->iop;
    machine_init(&ps2->host.machine, &ops, iop, sizeof *iop, PS2_RATE);
    ps2->host.reader = image->new_reader(image);
    ps2->host.cache = spu_cache_new();
    if (!ps2->host.reader || !ps2->host.cache) {
        machine_destroy(&ps2->host.machine);
        return NULL;
    }

    ps2->host.image = image;
    iop->host = &ps2->host;
    iop->video.field_cycles = IOP_CLOCK / image->refresh;
    iop->video.lines = image->refresh == 50 ? LINES_50HZ : LINES_60HZ;
    iop->video.next_edge = visible_cycles(iop);

    r3000_init(&iop->cpu, iop->ram, iop_bus(iop));
    timers_init(iop);
    spu2_init(&iop->spu2, ps2->host.cache);
    for (unsigned i = 0; i < SPU2_CORES; i++)
        iop->spu2.cores[i].reverb.exact = image->exact_reverb;
    iop_kernel_boot(iop);
    return &ps2->host.machine;
}

void ps2_set_console(Machine *machine, Ps2Console *console, void *context)
{
    IopHost *host = (IopHost *)machine;
    host->console = console;
    host->console_context = context;
}
