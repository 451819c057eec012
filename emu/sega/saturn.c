#include "emu/sega/saturn.h"

#include "emu/cpu/m68000/m68000.h"
#include "emu/sound/yamaha/scsp.h"

#include <stdlib.h>

enum { SCSP_BASE = 0x100000, CYCLES_LOG2 = 8, DMA_WORD_CYCLES = 4 };

typedef struct {
    Board board;
    M68000Decoded decoded;
    struct {
        M68000 cpu;
        Scsp scsp;
        BoardBacklog backlog;
        uint8_t ram[SATURN_RAM_SIZE + YAMAHA_RAM_PADDING];
    } state;
} Saturn;

static uint32_t bus_read(void *context, uint32_t address, unsigned size)
{
    Saturn *saturn = context;
    if (address < SATURN_RAM_SIZE) {
        const uint8_t *at =
            board_watched_ram(&saturn->board, address, size, false, saturn->state.cpu.quick_step);
        return size == 1 ? *at : load_be16(at);
    }
    unsigned reg = (address & ~1u) - SCSP_BASE;
    if (reg >= SCSP_REGISTER_SPACE)
        return 0;

    if (!scsp_register_is_steady(reg))
        board_spoil_lap(&saturn->board);
    uint16_t value = scsp_read(&saturn->state.scsp, reg, board_now(&saturn->board));
    return size == 2 ? value : address & 1 ? value & 0xFF : value >> 8;
}

static void bus_write(void *context, uint32_t address, unsigned size, uint32_t value)
{
    Saturn *saturn = context;
    if (address < SATURN_RAM_SIZE) {
        uint8_t *at =
            board_watched_ram(&saturn->board, address, size, true, saturn->state.cpu.quick_step);
        if (size == 1)
            *at = (uint8_t)value;
        else
            store_be16(at, (uint16_t)value);
        return;
    }
    unsigned reg = (address & ~1u) - SCSP_BASE;
    if (reg >= SCSP_REGISTER_SPACE)
        return;

    board_spoil_lap(&saturn->board);
    uint16_t lanes = size == 2 ? 0xFFFF : address & 1 ? 0x00FF : 0xFF00;
    unsigned moved = scsp_write(&saturn->state.scsp, reg, size == 2 ? value : value * 0x101, lanes,
                                board_now(&saturn->board));
    saturn->state.cpu.cycles += (int64_t)moved * DMA_WORD_CYCLES;
    if (scsp_register_affects_interrupts(reg))
        m68000_yield(&saturn->state.cpu);
}

static void update_interrupts(Board *board)
{
    m68000_set_interrupt(&((Saturn *)board)->state.cpu, interrupts_level(&board->chip->interrupts));
}

static void check_halt(Saturn *saturn)
{
    if (saturn->state.cpu.halted)
        machine_fail(&saturn->board.machine,
                     "Its program crashed, halting the Saturn's sound CPU.");
}

static void run(Board *board, int64_t until)
{
    m68000_run(&((Saturn *)board)->state.cpu, until);
    check_halt((Saturn *)board);
}

static bool run_lap(Board *board, int64_t until)
{
    bool closed = m68000_run_lap(&((Saturn *)board)->state.cpu, until, board->poll.code);
    check_halt((Saturn *)board);
    return closed;
}

static void yield(Board *board)
{
    m68000_yield(&((Saturn *)board)->state.cpu);
}

Machine *saturn_new(const BoardImage *image)
{
    static const BoardCpu cpu = {CYCLES_LOG2, update_interrupts, run, run_lap, yield};
    Saturn *saturn = calloc(1, sizeof *saturn);
    if (!saturn)
        return NULL;

    Board *board = &saturn->board;
    scsp_init(&saturn->state.scsp, &board->work, saturn->state.ram, SATURN_RAM_SIZE);
    const BoardWiring wiring = {
        .cpu = &cpu,
        .state = &saturn->state,
        .state_size = sizeof saturn->state,
        .cycles = &saturn->state.cpu.cycles,
        .chip = &saturn->state.scsp.chip,
        .backlog = &saturn->state.backlog,
    };
    board_init(board, &wiring, image);

    RamBus bus = {saturn->state.ram, SATURN_RAM_SIZE, saturn, bus_read, bus_write};
    m68000_init(&saturn->state.cpu, &bus, &saturn->decoded);
    return &board->machine;
}
