#include "emu/nes/console.h"

#include <stdlib.h>

/* The CPU divides the master clock; a frame's length follows from the PPU's dots and lines. */
static const struct {
    double clock, frame_cycles;
} regions[NES_REGIONS] = {
    [NES_NTSC] = {236.25e6 / 11 / 12, 29780.5},
    [NES_PAL] = {26601712.5 / 16, 33247.5},
    [NES_DENDY] = {26601712.5 / 15, 35464},
};

double nes_frame_period(NesRegion region)
{
    return regions[region].frame_cycles / regions[region].clock;
}

/* The console always runs a whole block at a time, so the caller's sizes cannot affect it. */
static size_t render(Machine *machine, int16_t *out, size_t frames)
{
    Nes *nes = (Nes *)machine;
    NesState *state = &nes->state;
    for (size_t left = frames; left;) {
        if (!state->block_left) {
            nes_player_run(nes, synth_block_end(&state->audio.synth));
            nes_audio_end_block(nes, state->block);
            state->block_left = SYNTH_BLOCK;
        }
        size_t count = left < state->block_left ? left : state->block_left;
        const int16_t *samples = state->block + SYNTH_BLOCK - state->block_left;
        for (size_t i = 0; i < count; i++)
            out[2 * i] = out[2 * i + 1] = samples[i];
        out += 2 * count;
        left -= count;
        state->block_left -= count;
    }
    return frames;
}

/* There is no skip: the output filter remembers every sample. */
static const MachineOps ops = {.render = render};

Machine *nes_create(const NesImage *image, uint8_t song)
{
    Nes *nes = aligned_alloc(_Alignof(Nes), sizeof *nes);
    if (!nes)
        return NULL;
    memset(nes, 0, sizeof *nes);

    NesState *state = &nes->state;
    machine_init(&nes->machine, &ops, state, sizeof *state, SYNTH_RATE);
    nes->image = image;
    nes->clock = regions[image->region].clock;

    m6502_init(&state->cpu, M6502_MODEL_2A03, &nes_bus, &state->memory.map, state->memory.ram, nes);
    nes_memory_init(nes);
    nes_audio_init(nes);
    nes_player_init(nes, song);
    return &nes->machine;
}

uint8_t nes_peek(const Machine *machine, uint16_t address)
{
    return nes_memory_read((const Nes *)machine, address);
}
