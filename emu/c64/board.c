#include "emu/c64/board.h"

enum { CIA_IRQ, CIA_NMI }; /* CIA 1 and CIA 2, by the line that each drives */

enum {
    PORT_PULLED_UP = 0x17, /* the banking lines and the cassette switch */
    PORT_FLOATING = 0xC8,
    OPEN_BUS = 0xFF, /* on a real board, whatever the VIC last fetched */
    COLOUR_BITS = 0x0F,
};

/* Tells the CPU what the chips have done to its lines, and when to ask again. */
static void report_interrupts(C64Board *board)
{
    M6502 *cpu = &board->cpu;
    uint64_t irq_at = earlier(board->vic.interrupt_at, board->cias[CIA_IRQ].interrupt_at);
    if (irq_at != M6502_NEVER)
        m6502_assert_irq(cpu, irq_at);
    else
        m6502_release_irq(cpu, cpu->cycle + 1);

    uint64_t nmi_at = board->cias[CIA_NMI].interrupt_at;
    if (nmi_at != M6502_NEVER && !board->nmi_low)
        m6502_trigger_nmi(cpu, nmi_at);
    board->nmi_low = nmi_at != M6502_NEVER;
}

static uint64_t next_look(const C64Board *board)
{
    uint64_t next = earlier(vic_next_interrupt(&board->vic),
                            earlier(cia_next_interrupt(&board->cias[CIA_IRQ]),
                                    cia_next_interrupt(&board->cias[CIA_NMI])));
    return next == M6502_NEVER ? next : next + 1;
}

/* Runs the chips through the cycles before `cycle`. */
static void catch_up(C64Board *board, uint64_t cycle)
{
    vic_run(&board->vic, cycle);
    cia_run(&board->cias[CIA_IRQ], cycle);
    cia_run(&board->cias[CIA_NMI], cycle);
    report_interrupts(board);
}

/* An access that may release a line must first let the CPU know that it was low. */
static void before_interrupt_access(C64Board *board)
{
    catch_up(board, board->cpu.cycle + 1);
}

static void after_interrupt_access(C64Board *board)
{
    report_interrupts(board);
    m6502_stop_by(&board->cpu, next_look(board));
}

static void find_stall(C64Board *board, uint64_t cycle)
{
    VicStall stall = vic_next_stall(&board->vic, cycle);
    board->cpu.stall_at = stall.from;
    board->stall_until = stall.until;
}

static void bus_stall(M6502 *cpu, uint16_t address)
{
    (void)address;
    C64Board *board = cpu->context;
    while (cpu->stall_at <= cpu->cycle) {
        if (cpu->cycle < board->stall_until)
            cpu->cycle = board->stall_until;
        find_stall(board, cpu->cycle);
    }
}

static void bus_sync(M6502 *cpu)
{
    catch_up(cpu->context, cpu->cycle);
}

/* The first SID answers all through its kilobyte, except where another one has been put. */
static Sid *sid_at(C64Board *board, uint16_t address)
{
    for (unsigned i = 1; i < board->audio.sid_count; i++)
        if (address - address % SID_REGISTERS == board->sid_addresses[i])
            return &board->audio.sids[i];
    return address < C64_COLOUR_RAM ? &board->audio.sids[0] : NULL;
}

static Cia *cia_at(C64Board *board, uint16_t address)
{
    return &board->cias[address < C64_CIA_2 ? CIA_IRQ : CIA_NMI];
}

static uint8_t read_cia(C64Board *board, uint16_t address)
{
    if (address % CIA_REGISTERS != CIA_INTERRUPTS) {
        /* The CPU has stopped by any interrupt that this may bring on, and will hear of it. */
        return cia_read(cia_at(board, address), board->cpu.cycle, address);
    }
    before_interrupt_access(board);
    uint8_t value = cia_read(cia_at(board, address), board->cpu.cycle, address);
    after_interrupt_access(board);
    return value;
}

static uint8_t bus_read(M6502 *cpu, uint16_t address)
{
    C64Board *board = cpu->context;
    if (address < C64_SID)
        return vic_read(&board->vic, cpu->cycle, address);
    if (address >= C64_COLOUR_RAM && address < C64_CIA_1)
        return board->colour_ram[address - C64_COLOUR_RAM];
    if (address >= C64_CIA_1 && address < C64_EXPANSION)
        return read_cia(board, address);

    Sid *sid = sid_at(board, address);
    return sid ? sid_read(sid, cpu->cycle, address) : OPEN_BUS;
}

static void write_port(C64Board *board, uint16_t address, uint8_t value)
{
    if (address == C64_PORT_DIRECTION)
        board->port_direction = value;
    else
        board->port_data = value;

    const uint8_t outputs = board->port_direction, driven = board->port_data & outputs;
    board->port_charge = ((board->port_charge & ~outputs) | driven) & PORT_FLOATING;
    const uint8_t pins = driven | (~outputs & (PORT_PULLED_UP | board->port_charge));
    board->ram[C64_PORT_DIRECTION] = outputs;
    board->ram[C64_PORT] = pins;
    board->cpu.map = &board->tables->maps[pins % C64_BANKINGS];
}

static void write_vic(C64Board *board, uint16_t address, uint8_t value)
{
    const uint64_t cycle = board->cpu.cycle;
    if (address % VIC_REGISTERS > VIC_INTERRUPT_MASK) {
        vic_write(&board->vic, cycle, address, value);
        return;
    }
    before_interrupt_access(board);
    vic_write(&board->vic, cycle, address, value);
    after_interrupt_access(board);
    if (vic_affects_stalls(address))
        find_stall(board, cycle + 1);
}

static void write_sid(C64Board *board, uint16_t address, uint8_t value)
{
    Sid *sid = sid_at(board, address);
    if (sid)
        sid_write(sid, board->cpu.cycle, address, value);
    if (board->has_playsid && sid == &board->audio.sids[0])
        playsid_write(&board->playsid, board->cpu.cycle, address - C64_SID, value);
}

static void bus_write(M6502 *cpu, uint16_t address, uint8_t value)
{
    C64Board *board = cpu->context;
    if (address <= C64_PORT) {
        write_port(board, address, value);
    } else if (address < C64_SID) {
        write_vic(board, address, value);
    } else if (address < C64_COLOUR_RAM || address >= C64_EXPANSION) {
        write_sid(board, address, value);
    } else if (address < C64_CIA_1) {
        board->colour_ram[address - C64_COLOUR_RAM] = value & COLOUR_BITS;
    } else {
        before_interrupt_access(board);
        cia_write(cia_at(board, address), cpu->cycle, address, value);
        after_interrupt_access(board);
    }
}

static const M6502Bus bus = {bus_read, bus_write, bus_stall, bus_sync};

static void map_rom(M6502Map *map, unsigned address, const uint8_t *rom, unsigned size)
{
    for (unsigned offset = 0; offset < size; offset += M6502_PAGE_SIZE)
        map->read[(address + offset) / M6502_PAGE_SIZE] = rom + offset;
}

/* Writes to a ROM reach the RAM under it. */
static void build_map(M6502Map *map, uint8_t *ram, const C64Roms *roms, unsigned lines)
{
    for (unsigned page = 0; page < M6502_PAGES; page++)
        map->read[page] = map->write[page] = ram + page * M6502_PAGE_SIZE;

    if (lines & C64_HIRAM)
        map_rom(map, C64_KERNAL, roms->kernal, C64_ROM_SIZE);
    if (lines & C64_HIRAM && lines & C64_LORAM)
        map_rom(map, C64_BASIC, roms->basic, C64_ROM_SIZE);
    if (!(lines & (C64_HIRAM | C64_LORAM)))
        return;
    if (!(lines & C64_CHAREN)) {
        map_rom(map, C64_IO, roms->characters, C64_CHARACTERS_SIZE);
        return;
    }
    for (unsigned page = C64_IO / M6502_PAGE_SIZE; page < C64_KERNAL / M6502_PAGE_SIZE; page++)
        map->read[page] = map->write[page] = NULL;
}

/* Dynamic RAM wakes in stripes: here four bytes wide, and reversed in every other 16 KiB. */
static void wake_ram(uint8_t *ram)
{
    for (unsigned address = 0; address < C64_RAM_SIZE; address++)
        ram[address] = (((address + 2) >> 2) ^ (address >> 14)) & 1 ? 0xFF : 0x00;
}

void c64_board_init(C64Board *board, C64BoardTables *tables, const C64Roms *roms,
                    const C64Hardware *hardware)
{
    board->tables = tables;
    for (unsigned lines = 0; lines < C64_BANKINGS; lines++)
        build_map(&tables->maps[lines], board->ram, roms, lines);
    wake_ram(board->ram);

    m6502_init(&board->cpu, M6502_MODEL_6510, &bus, tables->maps, board->ram, board);
    write_port(board, C64_PORT_DIRECTION, 0);
    vic_init(&board->vic, hardware->standard);
    cia_init(&board->cias[CIA_IRQ], hardware->standard);
    cia_init(&board->cias[CIA_NMI], hardware->standard);
    c64_audio_init(&board->audio, &tables->audio, hardware);
    find_stall(board, 0);
}

void c64_board_run(C64Board *board, uint64_t cycle)
{
    M6502 *cpu = &board->cpu;
    while (cpu->cycle < cycle && !cpu->jammed) {
        m6502_run(cpu, earlier(cycle, next_look(board)));
        catch_up(board, cpu->cycle);
    }
    if (cpu->cycle < cycle)
        cpu->cycle = cycle;
}

void c64_board_wait(C64Board *board, uint32_t cycles)
{
    board->cpu.cycle += cycles;
    catch_up(board, board->cpu.cycle);
    find_stall(board, board->cpu.cycle);
    c64_audio_drain(&board->audio, board->cpu.cycle);
}

void c64_board_write(C64Board *board, uint16_t address, uint8_t value)
{
    uint8_t *page = board->cpu.map->write[address / M6502_PAGE_SIZE];
    if (page && address > C64_PORT)
        page[address % M6502_PAGE_SIZE] = value;
    else
        bus_write(&board->cpu, address, value);
}
