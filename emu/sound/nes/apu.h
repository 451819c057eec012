/* The audio unit of the Ricoh 2A03 (NTSC and Dendy) and 2A07 (PAL): two pulses, triangle, noise,
 * DMC and frame counter. Each DAC's channels run only when touched, from one edge to the next. */
#pragma once

#include "emu/sound/nes/dmc.h"
#include "emu/sound/nes/frame-counter.h"
#include "emu/sound/nes/mixer.h"
#include "emu/sound/nes/noise.h"
#include "emu/sound/nes/pulse.h"
#include "emu/sound/nes/triangle.h"

enum {
    APU_PULSES = 0x4000,
    APU_TRIANGLE_CONTROL = 0x4008,
    APU_TRIANGLE_PERIOD_LOW = 0x400A,
    APU_TRIANGLE_PERIOD_HIGH = 0x400B,
    APU_NOISE_CONTROL = 0x400C,
    APU_NOISE_PERIOD = 0x400E,
    APU_NOISE_LENGTH = 0x400F,
    APU_DMC_CONTROL = 0x4010,
    APU_DMC_LEVEL = 0x4011,
    APU_DMC_START = 0x4012,
    APU_DMC_SIZE = 0x4013,
    APU_STATUS = 0x4015,
    APU_FRAME_COUNTER = 0x4017,
};

enum {
    APU_STATUS_PULSES = 0x03,
    APU_STATUS_TRIANGLE = 0x04,
    APU_STATUS_NOISE = 0x08,
    APU_STATUS_DMC = 0x10,
    APU_STATUS_FRAME_IRQ = 0x40,
    APU_STATUS_DMC_IRQ = 0x80,
};

typedef struct {
    PulsePair pulses;
    Triangle triangle;
    Noise noise;
    Dmc dmc;
    FrameCounter frame_counter;
    bool pal;

    Synth *synth;
    const int32_t *tnd_dac;
    uint64_t tnd_cycle; /* how far triangle, noise and DMC have run */
    int32_t tnd_level;
} Apu;

/* Starts with every register 0 but for an inhibited frame IRQ. */
void apu_init(Apu *apu, Synth *synth, const Mixer *mixer, DmcMemory memory, bool pal);

/* Here as for every chip, `cycle` and `end` never go back, and a run covers what precedes `end`. */
void apu_run(Apu *apu, uint64_t end);
void apu_write(Apu *apu, uint64_t cycle, uint16_t address, uint8_t value);
uint8_t apu_read_status(Apu *apu, uint64_t cycle);
