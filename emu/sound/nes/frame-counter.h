/* The 2A03's frame counter, which clocks envelopes, sweeps and length counters, and has an IRQ. */
#pragma once

#include "emu/sound/nes/synth.h"

enum { FRAME_QUARTER = 1, FRAME_HALF = 2 };
enum { FRAME_INHIBIT_IRQ = 0x40, FRAME_FIVE_STEPS = 0x80 };

typedef struct {
    uint64_t next;     /* when frame_counter_step() is due */
    uint64_t start;    /* of the sequence */
    uint64_t reset_at; /* when a write restarts it, or NES_NEVER */
    uint8_t control, step;
    bool five_steps, pal, irq;
} FrameCounter;

/* Starts in four-step mode with the IRQ inhibited. */
void frame_counter_init(FrameCounter *counter, bool pal);
void frame_counter_write(FrameCounter *counter, uint64_t cycle, uint8_t value);

/* Returns which of FRAME_QUARTER and FRAME_HALF it clocks. */
unsigned frame_counter_step(FrameCounter *counter);

/* When the IRQ flag will next be set if nothing is written, or NES_NEVER. */
uint64_t frame_counter_next_irq(const FrameCounter *counter);
