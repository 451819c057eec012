#include "emu/sound/nes/frame-counter.h"

enum { STEPS = 6, FIRST_IRQ_STEP = 3, RESET_DELAY = 3 };

/* CPU cycles into the sequence, by chip (2A03, 2A07) and mode; from the NESdev wiki's "APU Frame
 * Counter". The last step is also cycle 0 of the next sequence. */
static const uint16_t step_cycles[2][2][STEPS] = {
    {{7457, 14913, 22371, 29828, 29829, 29830}, {7457, 14913, 22371, 29829, 37281, 37282}},
    {{8313, 16627, 24939, 33252, 33253, 33254}, {8313, 16627, 24939, 33253, 41565, 41566}},
};

static const uint8_t step_clocks[STEPS] = {
    FRAME_QUARTER, FRAME_QUARTER | FRAME_HALF, FRAME_QUARTER, 0, FRAME_QUARTER | FRAME_HALF, 0,
};

static uint64_t step_time(const FrameCounter *counter, unsigned step)
{
    return counter->start + step_cycles[counter->pal][counter->five_steps][step];
}

static void schedule(FrameCounter *counter)
{
    uint64_t next = step_time(counter, counter->step);
    counter->next = next < counter->reset_at ? next : counter->reset_at;
}

void frame_counter_init(FrameCounter *counter, bool pal)
{
    *counter = (FrameCounter){.reset_at = NES_NEVER, .control = FRAME_INHIBIT_IRQ, .pal = pal};
    schedule(counter);
}

void frame_counter_write(FrameCounter *counter, uint64_t cycle, uint8_t value)
{
    counter->control = value;
    if (value & FRAME_INHIBIT_IRQ)
        counter->irq = false;

    /* The counter runs on every other CPU cycle. */
    counter->reset_at = (cycle + RESET_DELAY + 1) & ~(uint64_t)1;
    schedule(counter);
}

unsigned frame_counter_step(FrameCounter *counter)
{
    unsigned clocks = 0;
    if (counter->next == step_time(counter, counter->step)) {
        clocks = step_clocks[counter->step];
        if (counter->step >= FIRST_IRQ_STEP && !counter->five_steps &&
            !(counter->control & FRAME_INHIBIT_IRQ))
            counter->irq = true;
        if (++counter->step == STEPS) {
            counter->step = 0;
            counter->start = counter->next;
        }
    }
    if (counter->next == counter->reset_at) {
        counter->step = 0;
        counter->start = counter->next;
        counter->reset_at = NES_NEVER;
        counter->five_steps = counter->control & FRAME_FIVE_STEPS;
        if (counter->five_steps)
            clocks = FRAME_QUARTER | FRAME_HALF;
    }
    schedule(counter);
    return clocks;
}

uint64_t frame_counter_next_irq(const FrameCounter *counter)
{
    if (counter->control & FRAME_INHIBIT_IRQ)
        return NES_NEVER;

    if (!counter->five_steps) {
        uint64_t next =
            step_time(counter, counter->step > FIRST_IRQ_STEP ? counter->step : FIRST_IRQ_STEP);
        if (next <= counter->reset_at)
            return next;
    }
    if (counter->control & FRAME_FIVE_STEPS)
        return NES_NEVER;
    return counter->reset_at + step_cycles[counter->pal][false][FIRST_IRQ_STEP];
}
