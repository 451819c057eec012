#include "emu/sega/dreamcast.h"

#include "emu/cpu/arm7/arm7.h"
#include "emu/sound/yamaha/aica.h"

#include <stdlib.h>

/* The ARM has no cache, and waits for its turn at the RAM: 64 instructions a sample, 2.8 million a
 * second. Writing a register, or moving one by DMA, takes a turn as well. */
enum { AICA_BASE = 0x800000, CYCLES_LOG2 = 6 };

typedef struct {
    Board board;
    Arm7Decoded decoded;
    struct {
        Arm7 cpu;
        Aica aica;
        BoardBacklog backlog;
        uint8_t ram[DREAMCAST_RAM_SIZE + YAMAHA_RAM_PADDING];
    } state;
} Dreamcast;

/* The bytes of a register that an access reaches: none in the upper half of its word. */
static uint16_t lanes_of(uint32_t address, unsigned size)
{
    return (uint16_t)(size == 4 ? 0xFFFF : 0xFFu << 8 * (address & 3));
}

static uint32_t bus_read(void *context, uint32_t address, unsigned size)
{
    Dreamcast *dreamcast = context;
    if (address < DREAMCAST_RAM_SIZE) {
        const uint8_t *at = board_watched_ram(&dreamcast->board, address, size, false, 0);
        return size == 1 ? *at : load_le32(at);
    }
    unsigned reg = (address & ~3u) - AICA_BASE;
    uint16_t lanes = lanes_of(address, size);
    if (reg >= AICA_REGISTER_SPACE || !lanes)
        return 0;

    if (!aica_register_is_steady(reg))
        board_spoil_lap(&dreamcast->board);
    uint16_t value = aica_read(&dreamcast->state.aica, reg, lanes, board_now(&dreamcast->board));
    return (value & lanes) >> 8 * (address & 3);
}

static void bus_write(void *context, uint32_t address, unsigned size, uint32_t value)
{
    Dreamcast *dreamcast = context;
    if (address < DREAMCAST_RAM_SIZE) {
        uint8_t *at = board_watched_ram(&dreamcast->board, address, size, true, 0);
        if (size == 1)
            *at = (uint8_t)value;
        else
            store_le32(at, value);
        return;
    }
    unsigned reg = (address & ~3u) - AICA_BASE;
    uint16_t lanes = lanes_of(address, size);
    if (reg >= AICA_REGISTER_SPACE || !lanes)
        return;

    board_spoil_lap(&dreamcast->board);
    unsigned moved = aica_write(&dreamcast->state.aica, reg, value << 8 * (address & 3), lanes,
                                board_now(&dreamcast->board));
    dreamcast->state.cpu.cycles += 1 + moved;
    if (aica_register_affects_interrupts(reg))
        arm7_yield(&dreamcast->state.cpu);
}

static void update_interrupts(Board *board)
{
    Dreamcast *dreamcast = (Dreamcast *)board;
    dreamcast->state.cpu.fiq = aica_update_fiq(&dreamcast->state.aica);
}

static void run(Board *board, int64_t until)
{
    arm7_run(&((Dreamcast *)board)->state.cpu, until);
}

static bool run_lap(Board *board, int64_t until)
{
    return arm7_run_lap(&((Dreamcast *)board)->state.cpu, until);
}

static void yield(Board *board)
{
    arm7_yield(&((Dreamcast *)board)->state.cpu);
}

Machine *dreamcast_new(const BoardImage *image)
{
    static const BoardCpu cpu = {CYCLES_LOG2, update_interrupts, run, run_lap, yield};
    Dreamcast *dreamcast = calloc(1, sizeof *dreamcast);
    if (!dreamcast)
        return NULL;

    Board *board = &dreamcast->board;
    aica_init(&dreamcast->state.aica, &board->work, dreamcast->state.ram, DREAMCAST_RAM_SIZE);
    const BoardWiring wiring = {
        .cpu = &cpu,
        .state = &dreamcast->state,
        .state_size = sizeof dreamcast->state,
        .cycles = &dreamcast->state.cpu.cycles,
        .chip = &dreamcast->state.aica.chip,
        .backlog = &dreamcast->state.backlog,
    };
    board_init(board, &wiring, image);

    RamBus bus = {dreamcast->state.ram, DREAMCAST_RAM_SIZE, dreamcast, bus_read, bus_write};
    arm7_init(&dreamcast->state.cpu, &bus, &dreamcast->decoded);
    return &board->machine;
}
