#include "emu/c64/sidplayer/sidplayer.h"

#include <stdlib.h>

enum {
    MAX_JIFFIES_FOR_LENGTH = 3600 * 60,
    MAX_PAIRS_FOR_LENGTH = 1 << 20,
};

typedef struct {
    Sequencer sequencers[SIDPLAYER_MAX_SCORES];
    uint64_t next_jiffy; /* cycle */
} Conductor;

typedef struct {
    Machine machine;
    const SidplayerTune *tune;
    C64AudioTables tables;
    struct {
        Conductor conductor;
        uint64_t cycle;
        C64Audio audio;
    } state;
} Sidplayer;

static void conductor_init(Conductor *conductor, const SidplayerTune *tune)
{
    for (unsigned i = 0; i < tune->hardware.sid_count; i++)
        sequencer_init(&conductor->sequencers[i], &tune->scores[i]);
    conductor->next_jiffy = 0;
}

/* One timer drives both scores, and either may set it. Returns whether any voice plays. */
static bool conductor_tick(Conductor *conductor, const SidplayerTune *tune)
{
    bool playing = false;
    int32_t change = conductor->sequencers[0].jiffy_change;
    for (unsigned i = 0; i < tune->hardware.sid_count; i++) {
        conductor->sequencers[i].jiffy_change = change;
        playing |= sequencer_tick(&conductor->sequencers[i]);
        change = conductor->sequencers[i].jiffy_change;
    }
    conductor->sequencers[0].jiffy_change = change;
    conductor->next_jiffy += c64_timing(tune->hardware.standard).jiffy_latch + 1 + change;
    return playing;
}

double sidplayer_length(const SidplayerTune *tune)
{
    const uint64_t clock = c64_timing(tune->hardware.standard).clock;
    Conductor conductor;
    conductor_init(&conductor, tune);
    for (unsigned jiffies = 0; jiffies < MAX_JIFFIES_FOR_LENGTH; jiffies++) {
        const uint64_t now = conductor.next_jiffy;
        if (!conductor_tick(&conductor, tune))
            return (double)now / (double)clock;
        for (unsigned i = 0; i < tune->hardware.sid_count; i++) {
            const Sequencer *sequencer = &conductor.sequencers[i];
            if (sequencer->endless || sequencer->pairs_read > MAX_PAIRS_FOR_LENGTH)
                return -1;
        }
    }
    return -1;
}

/* The gates come last, so that a note starts with its own envelope. */
static void write_registers(const Sequencer *sequencer, Sid *sid, uint64_t cycle)
{
    uint8_t registers[SEQUENCER_REGISTERS];
    sequencer_registers(sequencer, sid_read(sid, cycle, SID_OSC3), sid_read(sid, cycle, SID_ENV3),
                        registers);
    for (unsigned address = 0; address < SEQUENCER_REGISTERS; address++)
        if (address % SID_VOICE_REGISTERS != SID_CONTROL)
            sid_write(sid, cycle, address, registers[address]);
    for (unsigned address = SID_CONTROL; address < SID_CUTOFF_LOW; address += SID_VOICE_REGISTERS)
        sid_write(sid, cycle, address, registers[address]);
}

static void run_slice(void *context)
{
    Sidplayer *player = context;
    Conductor *conductor = &player->state.conductor;
    C64Audio *audio = &player->state.audio;

    player->state.cycle += C64_SLICE_CYCLES;
    while (conductor->next_jiffy < player->state.cycle) {
        const uint64_t now = conductor->next_jiffy;
        conductor_tick(conductor, player->tune);
        for (unsigned i = 0; i < audio->sid_count; i++)
            write_registers(&conductor->sequencers[i], &audio->sids[i], now);
    }
    c64_audio_drain(audio, player->state.cycle);
}

static size_t render(Machine *machine, int16_t *out, size_t frames)
{
    Sidplayer *player = (Sidplayer *)machine;
    return c64_audio_render(&player->state.audio, run_slice, player, out, frames);
}

static size_t skip(Machine *machine, size_t frames)
{
    return render(machine, NULL, frames);
}

Machine *sidplayer_create(const SidplayerTune *tune)
{
    static const MachineOps ops = {.render = render, .skip = skip};
    Sidplayer *player = calloc(1, sizeof *player);
    if (!player)
        return NULL;
    machine_init(&player->machine, &ops, &player->state, sizeof player->state, SID_OUTPUT_RATE);
    player->tune = tune;
    conductor_init(&player->state.conductor, tune);
    c64_audio_init(&player->state.audio, &player->tables, &tune->hardware);
    return &player->machine;
}
