/* The Nintendo 64's state, and what its interfaces offer one another. Times are in ticks of the
 * processor's Count register, which are taken to be cycles of the video clock. */
#pragma once

#include "emu/bits.h"
#include "emu/n64/n64.h"
#include "emu/sound/resampler/resampler.h"

#define N64_NEVER UINT64_MAX

/* Events that fall due together happen in this order. */
typedef enum {
    N64_EVENT_VI,
    N64_EVENT_AI,
    N64_EVENT_PI,
    N64_EVENT_SI,
    N64_EVENT_DP,
    N64_EVENT_SP_DONE,
    N64_EVENT_SP_RESUME,
    N64_EVENTS,
} N64Event;

typedef struct {
    uint32_t address, frames;
} AudioBuffer;

typedef struct {
    uint32_t address, dac_rate;
    AudioBuffer waiting; /* behind the one that plays */
    bool busy, full;
    bool left_over; /* what plays is the saved state's buffer, which nobody hears */
} AudioInterface;

typedef struct {
    bool held;         /* a display list waits for the DP to thaw */
    bool stepping;     /* the RSP itself is running, and the CPU is not */
    int32_t allowance; /* cycles that the RSP may run before the CPU goes on */
} SignalProcessor;

/* The way from the audio interface to the listener. */
typedef struct {
    AudioBuffer buffer; /* what is left to deliver; the console stands still meanwhile */
    uint32_t silence;   /* frames of it to deliver */
    uint32_t rate;
    uint64_t fed_until; /* when the last buffer came, or the time that silence has covered */
    bool starved;
    Resampler resampler;
} AudioOutput;

typedef struct {
    Vr4300 cpu;
    Rsp rsp;
    uint64_t events[N64_EVENTS];
    uint64_t work_debt; /* see watchdog.h */

    uint32_t mi[MI_REGISTERS], vi[VI_REGISTERS], pi[PI_REGISTERS];
    uint32_t rdram_registers[RDRAM_REGISTERS], ri[RI_REGISTERS];
    uint32_t si_dram_address;
    uint64_t field_start;
    AudioInterface ai;
    SignalProcessor sp;
    AudioOutput output;

    uint8_t pif_ram[N64_PIF_RAM_SIZE];
    alignas(max_align_t) uint8_t rdram[];
} N64State;

typedef struct {
    Machine machine;
    const N64Image *image;
    N64State *state;
    uint32_t rdram_size;
    uint32_t video_clock; /* in hertz */
    uint64_t work;        /* done since the run loop last looked, roughly in instructions */

    Vr4300Code *cpu_code;
    RspCache *rsp_code;
    ResamplerKernel kernel;
} N64;

static inline uint64_t n64_now(const N64 *n64)
{
    return n64->state->cpu.time;
}

static inline void n64_schedule(N64 *n64, N64Event event, uint64_t delay)
{
    n64->state->events[event] = n64_now(n64) + delay;
    vr4300_stop(&n64->state->cpu);
}

/* Rips that ask for both refinements also get transfers that take time. */
static inline uint32_t n64_transfer_delay(const N64 *n64, uint32_t ticks)
{
    return n64->image->compare_interrupt && n64->image->audio_fifo ? ticks : 0;
}

/* Many registers take a bit to clear and a bit to set each flag; both at once do nothing. */
static inline uint32_t n64_apply_pairs(uint32_t flags, uint32_t first, unsigned count,
                                       uint32_t pairs)
{
    for (unsigned i = 0; i < count; i++, pairs >>= 2) {
        if ((pairs & 3) == 1)
            flags &= ~(first << i);
        else if ((pairs & 3) == 2)
            flags |= first << i;
    }
    return flags;
}

/* bus.c. DMA reads zeros past the end of RDRAM, and its writes there are lost. */
uint32_t n64_bus_read(void *context, uint32_t address);
void n64_bus_write(void *context, uint32_t address, uint32_t value, uint32_t mask);
void n64_dma_read(const N64 *n64, uint32_t address, uint8_t *to, uint32_t size);
void n64_dma_write(N64 *n64, uint32_t address, const uint8_t *from, uint32_t size);

/* How much of a range lies in RDRAM. */
static inline uint32_t n64_in_rdram(const N64 *n64, uint32_t address, uint32_t size)
{
    uint32_t room = address < n64->rdram_size ? n64->rdram_size - address : 0;
    return size < room ? size : room;
}

void n64_mi_init(N64 *n64);
void n64_mi_write(N64 *n64, unsigned index, uint32_t value);
void n64_raise(N64 *n64, MiInterrupt interrupt);
void n64_acknowledge(N64 *n64, MiInterrupt interrupt);

void n64_vi_init(N64 *n64);
uint32_t n64_vi_read(const N64 *n64, unsigned index);
void n64_vi_write(N64 *n64, unsigned index, uint32_t value);
void n64_vi_event(N64 *n64);

void n64_ai_init(N64 *n64);
uint32_t n64_ai_read(const N64 *n64, unsigned index);
void n64_ai_write(N64 *n64, unsigned index, uint32_t value);
void n64_ai_event(N64 *n64);

uint32_t n64_pi_read(const N64 *n64, unsigned index);
void n64_pi_write(N64 *n64, unsigned index, uint32_t value);
uint32_t n64_cartridge_read(const N64 *n64, uint32_t address);

uint32_t n64_si_read(const N64 *n64, unsigned index);
void n64_si_write(N64 *n64, unsigned index, uint32_t value);

void n64_sp_init(N64 *n64);
void n64_sp_start(N64 *n64);
void n64_sp_run(N64 *n64); /* while it has an allowance */
void n64_sp_done(N64 *n64);
void n64_sp_resume(N64 *n64);

/* The RSP sees the display processor's registers as the second half of its COP0. */
static inline uint32_t *n64_dp_registers(const N64 *n64)
{
    return &n64->state->rsp.cop0[SP_REGISTERS];
}

void n64_dp_write(N64 *n64, unsigned index, uint32_t value);

/* output.c */
void n64_output_take(N64 *n64, AudioBuffer buffer, uint32_t rate);
void n64_output_check_starved(N64 *n64);
size_t n64_output_deliver(N64 *n64, int16_t *out, size_t frames);

static inline bool n64_output_pending(const N64 *n64)
{
    const AudioOutput *output = &n64->state->output;
    return output->buffer.frames || output->silence || resampler_has_output(&output->resampler);
}
