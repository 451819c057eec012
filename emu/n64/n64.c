/* The Nintendo 64's run loop.
 *
 * It goes in steps whose lengths depend only on the console's state, and a render call ends between
 * two of them, so the samples do not depend on the calls. The steps count their work, roughly in
 * instructions. That bounds each call, and feeds the watchdog. */
#include "emu/n64/console.h"
#include "emu/watchdog.h"

#include <fenv.h>
#include <stdlib.h>

enum {
    NTSC_VIDEO_CLOCK = 48681812,
    PAL_VIDEO_CLOCK = 49656530,

    CPU_SLICE_TICKS = 1 << 13,
    STEP_WORK = 32,
    SLOW_INSTRUCTION_WORK = 6,
    CALL_WORK = 1 << 18,
    FIRST_AUDIO_SECONDS = 120, /* of emulated time */
};

static N64Event next_event(const N64State *state)
{
    N64Event first = 0;
    for (N64Event event = 1; event < N64_EVENTS; event++)
        if (state->events[event] < state->events[first])
            first = event;
    return first;
}

static void finish_transfer(N64 *n64, N64Event event, MiInterrupt interrupt)
{
    n64->state->events[event] = N64_NEVER;
    n64_raise(n64, interrupt);
}

static void fire(N64 *n64, N64Event event)
{
    switch (event) {
    case N64_EVENT_VI: n64_vi_event(n64); break;
    case N64_EVENT_AI: n64_ai_event(n64); break;
    case N64_EVENT_PI: finish_transfer(n64, event, MI_INTR_PI); break;
    case N64_EVENT_SI: finish_transfer(n64, event, MI_INTR_SI); break;
    case N64_EVENT_DP: finish_transfer(n64, event, MI_INTR_DP); break;
    case N64_EVENT_SP_DONE: n64_sp_done(n64); break;
    default: n64_sp_resume(n64); break;
    }
}

static void run_cpu(N64 *n64, uint64_t due)
{
    Vr4300 *cpu = &n64->state->cpu;
    uint64_t start = cpu->time, slice_end = start + CPU_SLICE_TICKS;
    uint32_t slow = cpu->slow_instructions;
    vr4300_run(cpu, due < slice_end ? due : slice_end);
    if (cpu->time >= slice_end && cpu->time + CPU_SLICE_TICKS < due && !cpu->idle)
        vr4300_probe_idle(cpu);
    n64->work += (cpu->time - start) / VR4300_TICKS_PER_INSTRUCTION;
    n64->work += (uint64_t)(cpu->slow_instructions - slow) * SLOW_INSTRUCTION_WORK;
    if (cpu->idle)
        vr4300_sleep(cpu, due);
}

/* Events wait for a branch, as they did when the rip was made. */
static void step(N64 *n64)
{
    N64State *state = n64->state;
    N64Event event = next_event(state);
    n64->work += STEP_WORK;
    if (state->sp.allowance)
        n64_sp_run(n64);
    else if (state->events[event] <= n64_now(n64) && !state->cpu.mid_block)
        fire(n64, event);
    else
        run_cpu(n64, state->events[event]);
}

static void watch(N64 *n64, uint64_t work, size_t frames)
{
    N64State *state = n64->state;
    uint32_t rate = state->output.rate;
    bool overworked = watchdog_barks(&state->work_debt, work, frames, rate);
    if (!rate && (overworked || n64_now(n64) > (uint64_t)FIRST_AUDIO_SECONDS * n64->video_clock))
        machine_fail(&n64->machine,
                     "The game never produces any audio, so the rip may be damaged or incomplete.");
    else if (overworked)
        machine_fail(&n64->machine, "The game keeps the console busy and sends next to no audio, "
                                    "so it has probably crashed.");
}

static NOINLINE size_t run(N64 *n64, int16_t *out, size_t frames)
{
    Machine *machine = &n64->machine;
    size_t done = 0;
    for (uint64_t work = 0; done < frames && work < CALL_WORK && !machine_failed(machine);) {
        n64->work = 0;
        if (!n64_output_pending(n64)) {
            step(n64);
            watch(n64, n64->work, 0);
        } else if (machine->rate) {
            size_t delivered = n64_output_deliver(n64, out + 2 * done, frames - done);
            watch(n64, 0, delivered);
            done += delivered;
        } else {
            machine->rate = n64->state->output.rate;
            break;
        }
        work += n64->work;
    }
    return done;
}

/* The guest's FPU needs the host's default environment, and must leave no mark on the caller's. */
static size_t render(Machine *machine, int16_t *out, size_t frames)
{
    fenv_t environment;
    fegetenv(&environment);
    fesetenv(FE_DFL_ENV);
    frames = run((N64 *)machine, out, frames);
    fesetenv(&environment);
    return frames;
}

static void restored(Machine *machine)
{
    N64 *n64 = (N64 *)machine;
    vr4300_code_invalidate(n64->cpu_code, 0, n64->rdram_size);
    n64->state->rsp.imem_changed = true;
}

static void release(Machine *machine)
{
    N64 *n64 = (N64 *)machine;
    vr4300_code_free(n64->cpu_code);
    rsp_cache_free(n64->rsp_code);
    free(n64->state);
}

static void load_image(N64 *n64)
{
    const N64Image *image = n64->image;
    N64State *state = n64->state;
    sparse_read_present(&image->rdram, 0, state->rdram, n64->rdram_size);
    memcpy(state->pif_ram, image->pif_ram, sizeof state->pif_ram);
    memcpy(state->rdram_registers, image->rdram_registers, sizeof state->rdram_registers);
    memcpy(state->ri, image->ri, sizeof state->ri);
    memcpy(state->pi, image->pi, sizeof state->pi);
    n64_dp_registers(n64)[DP_STATUS] = image->dp[DP_STATUS] & ((1 << DP_STATUS_FLAGS) - 1);
    state->si_dram_address = image->si_dram_address;
    for (N64Event event = 0; event < N64_EVENTS; event++)
        state->events[event] = N64_NEVER;

    Vr4300Wiring wiring = {
        .ram = state->rdram,
        .ram_size = n64->rdram_size,
        .code = n64->cpu_code,
        .context = n64,
        .read = n64_bus_read,
        .write = n64_bus_write,
        .timer_interrupt = image->compare_interrupt,
        .lenient = true,
    };
    vr4300_init(&state->cpu, &wiring, &image->cpu);
    n64_mi_init(n64);
    n64_vi_init(n64);
    n64_ai_init(n64);
    n64_sp_init(n64);
}

Machine *n64_new(const N64Image *image)
{
    static const MachineOps ops = {.render = render, .restored = restored, .release = release};
    N64 *n64 = calloc(1, sizeof *n64);
    if (!n64)
        return NULL;

    size_t state_size = sizeof(N64State) + image->rdram_size;
    n64->state = calloc(1, state_size);
    machine_init(&n64->machine, &ops, n64->state, state_size, 0);
    n64->cpu_code = vr4300_code_new(image->rdram_size);
    if (!n64->state || !n64->cpu_code) {
        machine_destroy(&n64->machine);
        return NULL;
    }

    n64->image = image;
    n64->rsp_code = rsp_cache_new();
    n64->rdram_size = image->rdram_size;
    n64->video_clock = image->pal ? PAL_VIDEO_CLOCK : NTSC_VIDEO_CLOCK;
    load_image(n64);
    return &n64->machine;
}
