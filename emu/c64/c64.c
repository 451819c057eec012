#include "emu/c64/c64.h"

#include <stdlib.h>

#include "emu/c64/driver.h"
#include "emu/c64/kernal.h"

enum {
    /* Commodore's ROMs reach their prompt in about 2,200,000 cycles. */
    BOOT_CYCLES_PER_CALL = 200000,
    BOOT_MAX_CYCLES = 8000000,
};

typedef struct {
    Machine machine;
    const C64Tune *tune;
    uint8_t song;
    C64Roms stand_in;
    C64BoardTables tables;
    struct {
        C64Board board;
        bool booting; /* real ROMs are on their way to the READY prompt */
    } state;
} C64;

static void run_slice(void *context)
{
    C64 *c64 = context;
    C64Board *board = &c64->state.board;
    c64_board_run(board, board->cpu.cycle + C64_SLICE_CYCLES);
    c64_audio_drain(&board->audio, board->cpu.cycle);
    if (board->has_playsid)
        playsid_mix(&board->playsid, board->ram, board->cpu.cycle, board->audio.sids[0].steps,
                    board->audio.step_count);
    if (board->cpu.jammed)
        machine_warn(&c64->machine, "its program has crashed at $%04X.", board->cpu.pc);
}

/* Lets the ROMs start up unheard. Once they wait for a key, loads the tune and types RUN. */
static void boot_basic(C64 *c64)
{
    static const uint8_t run[] = {'R', 'U', 'N', '\r'};
    C64Board *board = &c64->state.board;
    const C64Tune *tune = c64->tune;

    c64_board_run(board, board->cpu.cycle + BOOT_CYCLES_PER_CALL);
    c64_audio_drain(&board->audio, board->cpu.cycle);
    if (load_le16(board->ram + BASIC_TXTTAB) != BASIC_PROGRAM || board->ram[KERNAL_BLNSW] != 0) {
        if (board->cpu.cycle >= BOOT_MAX_CYCLES)
            machine_fail(&c64->machine, "the ROMs that c64-roms names do not start up.");
        return;
    }

    kernal_load(board, tune->load, tune->data, tune->size);
    board->ram[BASIC_SAREG] = c64->song;
    memcpy(board->ram + KERNAL_KEYD, run, sizeof run);
    board->ram[KERNAL_NDX] = sizeof run;
    for (unsigned i = 0; i < board->audio.sid_count; i++)
        sid_write(&board->audio.sids[i], board->cpu.cycle, SID_MODE_VOLUME, SID_VOLUME);
    c64->state.booting = false;
}

static size_t render(Machine *machine, int16_t *out, size_t frames)
{
    C64 *c64 = (C64 *)machine;
    if (c64->state.booting) {
        boot_basic(c64);
        return 0;
    }
    return c64_audio_render(&c64->state.board.audio, run_slice, c64, out, frames);
}

static size_t skip(Machine *machine, size_t frames)
{
    return render(machine, NULL, frames);
}

Machine *c64_create(const C64Tune *tune, uint8_t song, bool cia_timed)
{
    static const MachineOps ops = {.render = render, .skip = skip};
    C64 *c64 = calloc(1, sizeof *c64);
    if (!c64)
        return NULL;
    machine_init(&c64->machine, &ops, &c64->state, sizeof c64->state, SID_OUTPUT_RATE);
    c64->tune = tune;
    c64->song = song;

    const C64Roms *roms = tune->roms;
    if (!roms) {
        kernal_build(&c64->stand_in);
        roms = &c64->stand_in;
    }
    C64Board *board = &c64->state.board;
    memcpy(board->sid_addresses, tune->sid_addresses, sizeof board->sid_addresses);
    board->has_playsid = tune->playsid_samples;
    c64_board_init(board, &c64->tables, roms, &tune->hardware);

    if (tune->kind == C64_TUNE_BASIC) {
        board->cpu.pc = load_le16(roms->kernal + (M6502_RESET_VECTOR - C64_KERNAL));
        c64->state.booting = true;
    } else {
        kernal_cold_start(board, tune->hardware.standard);

        /* PSIDs were made for players with empty memory, and RSIDs for the real machine. Real ROMs
         * must be told not to blink a cursor in either. */
        if (tune->kind == C64_TUNE_RSID)
            kernal_set_variables(board->ram);
        else if (tune->roms)
            board->ram[KERNAL_BLNSW] = 1;
        kernal_load(board, tune->load, tune->data, tune->size);
        driver_install(board, tune, song, cia_timed);
    }
    return &c64->machine;
}
